/** Loads the demand for a capacity plan. Internal. */
@NullMarked
package dev.monro.input.demand;

import org.jspecify.annotations.NullMarked;
