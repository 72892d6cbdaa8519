package dev.monro.optimize.gradient;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.method.EffortEstimate;
import dev.monro.method.GradientEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.method.Search;
import dev.monro.model.PathwiseGradient;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;

/**
 * Descent on the pathwise gradient: the mean of the derivatives of single observations, with their
 * random numbers held fixed. One pass gives every coordinate, and it needs no perturbation size.
 */
@RegistryEntry(
    name = "pathwise",
    doc =
        "Gradient descent on derivatives of the simulated paths; the best where a model has them.")
public record Pathwise(@Inline DescentSettings descent)
    implements Method<SimulationProblem, double[]> {
  private long samples() {
    return descent.samples(256);
  }

  private static PathwiseGradient ability(SimulationProblem problem) {
    return problem.ability(PathwiseGradient.class, "a pathwise gradient");
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    ability(problem);
    Simulation model = problem.model();
    return new EffortEstimate(
        1000,
        (double) samples() * model.transitions(),
        Scalars.ceilDiv(samples(), model.blockSize()));
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    PathwiseGradient paths = ability(problem);
    Simulation model = problem.model();
    GradientEstimator estimator =
        (point, draw) -> {
          StreamAddress address = draw.samples();
          double[] given = problem.feasible(point);
          return GradientEstimate.of(
              run.sample(
                  new SampleBatch(
                      samples(),
                      model.blockSize(),
                      model.transitions(),
                      (block, count) -> moments(paths, given, address.child(block), count))));
        };
    return new GradientDescent(new SampledObjective(problem, run, estimator, samples()), descent);
  }

  private static Moments moments(
      PathwiseGradient paths, double[] point, StreamAddress block, int count) {
    return paths instanceof PathwiseMoments own
        ? own.moments(point, block, count)
        : Moments.of(count, paths.differentiate(point, block, count));
  }
}
