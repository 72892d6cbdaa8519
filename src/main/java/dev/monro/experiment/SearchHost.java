package dev.monro.experiment;

import dev.monro.method.BatchExecutor;
import java.util.List;

/** What a search under a budget needs from whoever runs it. */
public interface SearchHost {
  /** Returns a host that stores nothing, and has no deadline. */
  static SearchHost on(LocalWorkers workers) {
    return new SearchHost() {
      @Override
      public ObservationExecutor executor() {
        return workers;
      }

      @Override
      public BatchExecutor batches() {
        return workers.batches();
      }
    };
  }

  ObservationExecutor executor();

  /** Returns where the batches run of a search that stores nothing. */
  BatchExecutor batches();

  default Deadline deadline() {
    return Deadline.never();
  }

  /** Returns what this replication observed before it was resumed, in order. */
  default List<ObservationRecord> stored() {
    return List.of();
  }

  default void store(ObservationRecord record) {}

  /**
   * Hears the share that is done, and the search's best so far: its own estimate, or NaN, and the
   * point.
   */
  default void advance(double share, double estimate, double[] point) {}
}
