/** Mergeable moments, projections and special functions. Internal. */
@NullMarked
package dev.monro.math;

import org.jspecify.annotations.NullMarked;
