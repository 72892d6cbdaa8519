/** Distribution and aggregation: the only package that calls Spark. Internal. */
@NullMarked
package dev.monro.spark;

import org.jspecify.annotations.NullMarked;
