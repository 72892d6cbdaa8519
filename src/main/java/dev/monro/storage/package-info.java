/** Files on any of Hadoop's file systems, and Parquet read and written without Spark. Internal. */
@NullMarked
package dev.monro.storage;

import org.jspecify.annotations.NullMarked;
