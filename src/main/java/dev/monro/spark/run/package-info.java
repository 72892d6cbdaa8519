/** Runs a plan: places its replications, and spreads their work. Internal. */
@NullMarked
package dev.monro.spark.run;

import org.jspecify.annotations.NullMarked;
