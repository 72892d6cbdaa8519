package dev.monro.spark.run;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Moments;
import dev.monro.method.Cluster;
import dev.monro.method.Cores;
import dev.monro.method.SampleBatch;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.TaskFailures;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;

/** A method's own work, as Spark jobs. */
final class SparkCluster implements Cluster {
  private final JavaSparkContext context;
  private final @Nullable Integer partitions;

  private SparkCluster(JavaSparkContext context, @Nullable Integer partitions) {
    this.context = context;
    this.partitions = partitions;
  }

  /** Under a local master threads stand in for tasks, unless the job asks for partitions. */
  static Cluster of(JavaSparkContext context, @Nullable Integer partitions) {
    return context.isLocal() && partitions == null
        ? batches -> Cores.map(batches.size(), k -> batches.get(k).whole())
        : new SparkCluster(context, partitions);
  }

  private record Broadcasted<T>(Broadcast<JavaSerialized<T>> broadcast) implements Shared<T> {
    @Override
    public T get() {
      return broadcast.value().get();
    }

    @Override
    public void close() {
      if (SparkEnv.get() != null && !SparkEnv.get().isStopped()) {
        broadcast.destroy(false);
      }
    }
  }

  @Override
  public List<Moments> sample(List<SampleBatch> batches) {
    return batches.isEmpty() ? List.of() : run(batches.size(), k -> batches.get(k).whole());
  }

  @Override
  public <T> Shared<T> share(T value) {
    return new Broadcasted<>(context.broadcast(new JavaSerialized<>(value)));
  }

  private <T> JavaRDD<JavaSerialized<T>> tasks(int count, int usual, Task<T> task) {
    return context
        .parallelize(
            IntStream.range(0, count).boxed().collect(Collectors.toList()),
            Math.min(count, requireNonNullElse(partitions, usual)))
        .map(index -> new JavaSerialized<>(Cores.alone(() -> task.run(index))));
  }

  private static <T> List<T> collect(JavaRDD<JavaSerialized<T>> results) {
    return TaskFailures.unwrapped(results::collect).stream().map(JavaSerialized::get).toList();
  }

  @Override
  public <T> List<T> run(int count, Task<T> task) {
    return collect(tasks(count, 4 * context.defaultParallelism(), task));
  }

  @Override
  public <P> Kept<P> keep(int count, long bytesEach, Task<P> maker) {
    JavaRDD<JavaSerialized<P>> parts =
        tasks(count, count, maker).persist(StorageLevel.MEMORY_ONLY());
    return new Kept<>() {
      @Override
      public <T> List<T> map(Visit<P, T> visit) {
        return visitAll(parts, visit);
      }

      @Override
      public void close() {
        if (!context.sc().isStopped()) {
          parts.unpersist(false);
        }
      }
    };
  }

  private static <P, T> List<T> visitAll(JavaRDD<JavaSerialized<P>> parts, Visit<P, T> visit) {
    return collect(parts.map(part -> new JavaSerialized<>(visit.run(part.get()))));
  }
}
