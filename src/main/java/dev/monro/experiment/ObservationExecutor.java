package dev.monro.experiment;

import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import java.util.List;
import java.util.function.BiConsumer;

/** Where single observations run. */
@FunctionalInterface
public interface ObservationExecutor {
  /**
   * Observes the probes side by side, and hands over each observation with its position as it
   * arrives, perhaps on another thread. It abandons those that are not done at the deadline, and
   * calls no more once it has returned.
   */
  void run(
      SimulationProblem problem,
      List<Probe> probes,
      Deadline deadline,
      BiConsumer<Integer, Observation> arrived);
}
