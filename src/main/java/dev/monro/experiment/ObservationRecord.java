package dev.monro.experiment;

import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An observation, with why and when it was made.
 *
 * @param stage which of its replication's searches asked for it; a resume that cannot repeat a
 *     search begins another
 * @param budget what that search could spend; null where the clock set its pace
 */
public record ObservationRecord(
    long number,
    Observer.Purpose purpose,
    Probe probe,
    Observation observation,
    int stage,
    @Nullable Long budget) {
  public Reading reading(SimulationProblem problem) {
    return Reading.of(probe, problem.successes(probe.point(), List.of(observation)));
  }
}
