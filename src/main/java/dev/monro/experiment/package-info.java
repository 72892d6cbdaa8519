/** Runs one replication of a method, and scores its solutions. Internal. */
@NullMarked
package dev.monro.experiment;

import org.jspecify.annotations.NullMarked;
