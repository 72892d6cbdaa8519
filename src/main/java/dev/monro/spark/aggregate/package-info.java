/**
 * The tables over replications, as DataFrame aggregations that have the same bits on any
 * partitioning.
 */
@NullMarked
package dev.monro.spark.aggregate;

import org.jspecify.annotations.NullMarked;
