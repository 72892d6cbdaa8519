package dev.monro.spark;

import dev.monro.experiment.Cell;
import dev.monro.experiment.Scenario;
import dev.monro.method.Problem;
import dev.monro.method.Search;
import dev.monro.method.Workers;
import dev.monro.optimize.SimulationProblem;

/**
 * Runs a built-in simulation, for nothing, while Spark starts. Vector code is a hundred times
 * slower until the JIT has compiled it, and a second core is idle just then.
 */
final class Rehearsal implements AutoCloseable {
  private static final long MOST_NANOS = 2_500_000_000L;

  private final Thread thread;

  Rehearsal(Scenario<?, ?> scenario) {
    thread = new Thread(() -> rehearse(scenario), "monro-rehearsal");
    thread.setDaemon(true);
    if (scenario.problem() instanceof SimulationProblem && !scenario.runsOwnCode()) {
      thread.start();
    }
  }

  private static <P extends Problem, S> void rehearse(Scenario<P, S> scenario) {
    Cell<P, S> cell = scenario.cells().get(0);
    try {
      Search<S> search = cell.method().start(scenario.problem(), cell.newRun(0, Workers.LOCAL));
      for (long begun = System.nanoTime(), k = 0;
          k < cell.plannedIterations()
              && !search.isFinished()
              && System.nanoTime() - begun < MOST_NANOS;
          k++) {
        search.advance();
      }
    } catch (RuntimeException | OutOfMemoryError ended) {
      // It was interrupted, or met a fault that the replications will record.
    }
  }

  @Override
  public void close() {
    thread.interrupt();
  }
}
