package dev.monro.optimize.gradient;

import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;

/**
 * A problem's cost and its gradient as one run samples them.
 *
 * @param samples the observations behind one evaluation of the cost
 */
record SampledObjective(
    SimulationProblem problem, RunContext run, GradientEstimator estimator, long samples) {
  GradientEstimate gradient(double[] point, GradientEstimator.Draw draw) {
    GradientEstimate gradient = estimator.at(point, draw);
    if (!Double.isFinite(gradient.value()) || !Vectors.allFinite(gradient.mean())) {
      throw new ReplicationFailure(
          "the model gave NaN or an infinite value at iteration "
              + draw.iteration()
              + ", near "
              + problem.describe(point)
              + ".");
    }
    return gradient.times(problem.goal().costSign());
  }

  double cost(double[] point, StreamAddress address) {
    return problem.cost(run, point, address, samples);
  }
}
