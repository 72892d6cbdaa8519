/** Runs users' own models: programs in child processes, and classes from their jars. Internal. */
@NullMarked
package dev.monro.host;

import org.jspecify.annotations.NullMarked;
