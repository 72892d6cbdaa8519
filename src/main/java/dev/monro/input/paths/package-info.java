/** Loads a log of paths, for policy evaluation. Internal. */
@NullMarked
package dev.monro.input.paths;

import org.jspecify.annotations.NullMarked;
