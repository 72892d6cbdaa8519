/** Users' tables, read by Spark and parsed on executors. */
@NullMarked
package dev.monro.spark.tables;

import org.jspecify.annotations.NullMarked;
