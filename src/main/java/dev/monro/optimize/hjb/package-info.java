/** A dynamic program on the mean state, which draws no samples. Internal. */
@NullMarked
package dev.monro.optimize.hjb;

import org.jspecify.annotations.NullMarked;
