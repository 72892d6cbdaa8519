package dev.monro.method;

import dev.monro.math.Moments;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Where a method's work runs: on this machine's cores, or on Spark's executors. Results come in the
 * order in which they were asked for.
 */
@FunctionalInterface
public interface Cluster {
  /** Samples on the calling thread, and spreads other work over this machine's cores. */
  Cluster LOCAL = batches -> batches.stream().map(SampleBatch::whole).toList();

  /** Returns the moments of each batch. */
  List<Moments> sample(List<SampleBatch> batches);

  /** Numbered work, which may run anywhere and more than once. */
  @FunctionalInterface
  interface Task<T> extends Serializable {
    T run(int index);
  }

  /** Work on one kept part. */
  @FunctionalInterface
  interface Visit<P, T> extends Serializable {
    T run(P part);
  }

  /** A value that is sent to each executor once, however many tasks refer to it. */
  interface Shared<T> extends Serializable, AutoCloseable {
    T get();

    @Override
    default void close() {}
  }

  /** Parts that stay where they were made. One that does not fit, or is lost, is made again. */
  interface Kept<P> extends AutoCloseable {
    <T> List<T> map(Visit<P, T> visit);

    @Override
    default void close() {}
  }

  default <T> Shared<T> share(T value) {
    return () -> value;
  }

  default <T> List<T> run(int count, Task<T> task) {
    return Cores.map(count, task::run);
  }

  /** Takes about how many bytes a part needs. */
  default <P> Kept<P> keep(int count, long bytesEach, Task<P> maker) {
    long fitting = Runtime.getRuntime().maxMemory() / 3 / bytesEach;
    Map<Integer, P> kept = new ConcurrentHashMap<>();
    return new Kept<>() {
      @Override
      public <T> List<T> map(Visit<P, T> visit) {
        return Cores.map(
            count,
            index -> {
              P part = kept.get(index);
              if (part == null) {
                part = maker.run(index);
                if (index < fitting) {
                  kept.put(index, part);
                }
              }
              return visit.run(part);
            });
      }
    };
  }
}
