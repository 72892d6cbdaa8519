/** Logged trajectories, read from the user's own table. Internal. */
@NullMarked
package dev.monro.catalog.paths;

import org.jspecify.annotations.NullMarked;
