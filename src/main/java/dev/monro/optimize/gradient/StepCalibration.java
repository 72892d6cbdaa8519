package dev.monro.optimize.gradient;

import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import java.util.function.DoubleUnaryOperator;

/**
 * Finds a first step that suits the problem. It walks downhill from the start on common random
 * numbers, every parameter by the same multiple of its scale, doubling or halving the distance
 * until the cost is least.
 */
final class StepCalibration {
  private static final int MOST_PROBES = 16;
  private static final double SHARE_OF_REACH = 0.25;

  private StepCalibration() {}

  /**
   * Returns how far each parameter should move in one of the first steps, in units of its scale.
   */
  static double move(SampledObjective objective, GradientEstimate first) {
    SimulationProblem problem = objective.problem();
    double[] start = problem.start();
    double[] scales = problem.scales();
    double[] downhill =
        Vectors.of(
            start.length,
            i -> first.mean()[i] == 0 ? 0 : -scales[i] * first.mean()[i] / first.magnitude(i));
    StreamAddress common = objective.run().stream(StreamPurpose.CALIBRATION, 0);
    DoubleUnaryOperator cost =
        distance ->
            objective.cost(problem.project(Vectors.along(start, distance, downhill)), common);
    // A small budget is better spent on descending.
    double affordable =
        0.2
            * (double) objective.run().budget().remaining()
            / ((double) objective.samples() * problem.model().transitions());
    int probes = (int) Math.min(MOST_PROBES, affordable);
    double reach = probes < 3 ? 1 : reach(cost, probes - 2);
    objective.run().record("reach", reach);
    return SHARE_OF_REACH * reach;
  }

  /**
   * Returns the factor by which a gradient like the first, in scaled units, moves the parameters
   * that far.
   */
  static double gain(SampledObjective objective, GradientEstimate first) {
    double[] scales = objective.problem().scales();
    double steepest =
        Vectors.largestMagnitude(Vectors.of(scales.length, i -> scales[i] * first.magnitude(i)));
    return move(objective, first) / (steepest > 0 ? steepest : 1);
  }

  private static double reach(DoubleUnaryOperator cost, int probes) {
    double base = cost.applyAsDouble(0);
    double distance = 1;
    double gain = base - cost.applyAsDouble(distance);
    if (!(gain > 0)) {
      // The floor keeps a noisy first gradient from freezing the run.
      for (int probe = 0; probe < probes && !(gain > 0) && distance > 1.0 / 8; probe++) {
        distance /= 2;
        gain = base - cost.applyAsDouble(distance);
      }
      return distance;
    }
    for (int probe = 0; probe < probes; probe++) {
      double further = base - cost.applyAsDouble(2 * distance);
      if (!(further > 1.25 * gain)) {
        break;
      }
      distance *= 2;
      gain = further;
    }
    return distance;
  }
}
