/** Intervals, paired comparisons and racing. Internal. */
@NullMarked
package dev.monro.stats;

import org.jspecify.annotations.NullMarked;
