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
import dev.monro.random.SobolVariates;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;

/**
 * Descent on the pathwise gradient: the mean of the derivatives of single observations, with their
 * random numbers held fixed. One pass gives every coordinate, and it needs no perturbation size.
 */
@RegistryEntry(
    name = "pathwise",
    doc =
        "Gradient descent on derivatives of the simulated paths; the best where a model has them.")
public record Pathwise(
    @Inline DescentSettings descent,
    @Setting(
            value = "independent",
            doc =
                "How an iteration's paths are drawn. Sobol points give a closer gradient, the more"
                    + " so the more samples; those are rounded down to whole sets.")
        Sampling sampling)
    implements Method<SimulationProblem, double[]> {
  /**
   * Sobol points come in at least this many independently shifted sets, whose spread gives the
   * standard error.
   */
  private static final int LEAST_NETS = 8;

  private static final int LEAST_POINTS = 16;

  /** Where the random numbers come from. */
  public enum Sampling {
    INDEPENDENT,
    SOBOL
  }

  /** Returns the points of one set; 1 for independent paths. */
  private int points() {
    return sampling == Sampling.INDEPENDENT
        ? 1
        : Integer.highestOneBit(
            (int)
                Scalars.clamp(
                    (double) descent.samples(256) / LEAST_NETS,
                    LEAST_POINTS,
                    1 << SobolVariates.MOST_BITS));
  }

  private long samples() {
    return Math.max(sampling == Sampling.SOBOL ? LEAST_NETS : 0, descent.samples(256) / points())
        * points();
  }

  private static PathwiseGradient ability(SimulationProblem problem) {
    return problem.ability(PathwiseGradient.class, "a pathwise gradient");
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    ability(problem);
    if (sampling == Sampling.SOBOL && !(problem.model() instanceof SobolGradient)) {
      throw BadInputException.about(
          "sampling", "can be sobol only for rbm, and for capacity with a demand. Remove it.");
    }
    Simulation model = problem.model();
    return new EffortEstimate(
        1000,
        (double) samples() * model.transitions(),
        Scalars.ceilDiv(samples(), points() > 1 ? points() : model.blockSize()));
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    PathwiseGradient paths = ability(problem);
    Simulation model = problem.model();
    GradientEstimator estimator =
        (point, draw) -> {
          StreamAddress address = draw.samples();
          double[] given = problem.feasible(point);
          int points = points();
          SampleBatch batch =
              points > 1
                  ? new SampleBatch(
                      samples() / points,
                      1,
                      points * model.transitions(),
                      (net, one) ->
                          Moments.single(
                              ((SobolGradient) paths)
                                  .meanOverNet(given, address.child(net), points)))
                  : new SampleBatch(
                      samples(),
                      model.blockSize(),
                      model.transitions(),
                      (block, count) -> moments(paths, given, address.child(block), count));
          return GradientEstimate.of(run.sample(batch));
        };
    return new GradientDescent(new SampledObjective(problem, run, estimator, samples()), descent);
  }

  /** A line search compares the gradient with differences of observations on the same paths. */
  private Moments moments(PathwiseGradient paths, double[] point, StreamAddress block, int count) {
    return paths instanceof PathwiseMoments own && descent.rule() != DescentSettings.Rule.WOLFE
        ? own.moments(point, block, count)
        : Moments.of(count, paths.differentiate(point, block, count));
  }
}
