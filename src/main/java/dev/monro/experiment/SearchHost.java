package dev.monro.experiment;

import dev.monro.method.BatchExecutor;
import dev.monro.method.Budget;
import dev.monro.optimize.select.CandidateStore;
import java.util.List;
import java.util.Optional;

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

  /**
   * Returns where a selection's candidates are held, if not in this JVM. Its observations are then
   * not stored.
   */
  default Optional<CandidateStore> candidates(Budget budget) {
    return Optional.empty();
  }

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
