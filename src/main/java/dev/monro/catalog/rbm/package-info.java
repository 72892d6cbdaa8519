/**
 * Reflected Brownian motion, as the thesis states it and as a capacity planner meets it. Internal.
 */
@NullMarked
package dev.monro.catalog.rbm;

import org.jspecify.annotations.NullMarked;
