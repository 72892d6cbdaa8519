package dev.monro.experiment;

import dev.monro.method.Budget;
import dev.monro.method.Cluster;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.CandidateStore;
import dev.monro.result.RowSink;
import java.util.List;
import java.util.Optional;

/** What a replication is given by the place where it runs. */
@FunctionalInterface
public interface Host {
  /** The calling thread, with nothing stored and no deadline. */
  Host LOCAL = () -> Cluster.LOCAL;

  /** Returns a host whose batches and observations run on some threads. */
  static Host on(LocalWorkers workers) {
    return new Host() {
      @Override
      public Cluster cluster() {
        return workers;
      }

      @Override
      public Evaluator evaluator(SimulationProblem problem) {
        return workers.evaluator(problem, deadline());
      }
    };
  }

  Cluster cluster();

  /** Returns where single observations run. */
  default Evaluator evaluator(SimulationProblem problem) {
    return (requests, arrived) ->
        requests.forEach(request -> arrived.accept(request, problem.observe(request.probe())));
  }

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
  default List<ObservationRecord> stored(SimulationProblem problem) {
    return List.of();
  }

  default void store(SimulationProblem problem, ObservationRecord record) {}

  /** Returns where the rows go. A host may write the largest tables itself. */
  default RowSink divert(RowSink rows) {
    return rows;
  }

  /** Hears the share of the replication that is done. */
  default void advance(double share) {}

  /** Is shown a search whenever it may have found something better. */
  default void best(SimulationProblem problem, Search<double[]> search) {}
}
