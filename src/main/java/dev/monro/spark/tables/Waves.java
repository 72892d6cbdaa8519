package dev.monro.spark.tables;

import dev.monro.spark.JavaSerialized;
import dev.monro.spark.JobScope;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.SparkSession;

/**
 * Brings an RDD to the driver a few partitions at a time, so that it never holds many answers that
 * it has not used.
 */
final class Waves {
  private static final int TASKS_PER_CORE = 8;

  private Waves() {}

  /** Hands over the values of the first so many partitions, in order. */
  static <A> void collect(
      SparkSession session, JavaRDD<JavaSerialized<A>> values, int partitions, Consumer<A> each) {
    try (JobScope ignored = new JobScope(session)) {
      for (int from = 0, to; from < partitions; from = to) {
        to =
            Math.min(
                partitions, from + TASKS_PER_CORE * session.sparkContext().defaultParallelism());
        for (List<JavaSerialized<A>> partition :
            values.collectPartitions(IntStream.range(from, to).toArray())) {
          partition.forEach(value -> each.accept(value.get()));
        }
      }
    }
  }
}
