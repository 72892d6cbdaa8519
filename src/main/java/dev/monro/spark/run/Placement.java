package dev.monro.spark.run;

import dev.monro.experiment.ReplicationChunk;
import dev.monro.method.Problem;
import dev.monro.result.RowBatch;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Where replications run: whole on executors, or on the driver with their work spread. */
interface Placement extends AutoCloseable {
  /** A chunk of replications under way. */
  record Task<P extends Problem, S>(
      PendingReplications<P, S> pending,
      ReplicationChunk<P, S> chunk,
      BooleanSupplier isDone,
      Supplier<RowBatch> rows) {}

  /** Returns whether the next replications may start beside those that are running. */
  boolean hasRoom(PendingReplications<?, ?> next, List<Task<?, ?>> running);

  <P extends Problem, S> Task<P, S> start(PendingReplications<P, S> pending);

  /** Does what the running tasks wait for, if anything, and returns whether it did. */
  default boolean serve(List<Task<?, ?>> running) {
    return false;
  }

  @Override
  default void close() {}
}
