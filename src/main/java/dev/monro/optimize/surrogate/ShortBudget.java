package dev.monro.optimize.surrogate;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.method.Variant;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.gradient.DescentSettings;
import dev.monro.optimize.gradient.Spsa;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * For so many parameters that the budget pays for only a few stencils. If common random numbers
 * cancel most of the noise, those few still give good Newton steps; if not, SPSA's simultaneous
 * perturbations see more through it. A small trial decides.
 */
final class ShortBudget implements Search<double[]> {
  private static final int TRIAL_SEEDS = 6;
  private static final int LEAST_STENCILS = 3;

  private final SimulationProblem problem;
  private final RunContext run;
  private final long observations;
  private @Nullable Search<double[]> chosen;

  ShortBudget(SimulationProblem problem, RunContext run, long observations) {
    this.problem = problem;
    this.run = run;
    this.observations = observations;
  }

  @Override
  public void advance() {
    if (chosen == null) {
      boolean newton =
          observations >= LEAST_STENCILS * (2L * problem.dimension() + 1) + 2 * TRIAL_SEEDS
              && noiseCancels();
      chosen =
          newton
              ? new NewtonSearch(
                  problem,
                  run,
                  run.stream(StreamPurpose.SAMPLES, 0),
                  problem.start(),
                  observations - 2 * TRIAL_SEEDS)
              : new Spsa(
                      new DescentSettings(
                          Variant.IMPROVED, 1L, new DescentSettings.Step(null, null, null, null)),
                      8,
                      null,
                      Spsa.Signs.RANDOM)
                  .start(problem, run);
    }
    chosen.advance();
  }

  private boolean noiseCancels() {
    double[] start = problem.start();
    double[] near =
        problem.feasible(
            Vectors.of(
                start.length,
                i ->
                    start[i]
                        + problem.parameters().get(i).scale()
                            * (start[i] < problem.parameters().get(i).upper() ? 0.01 : -0.01)));
    double[][] costs =
        new Probes(problem, run, run.stream(StreamPurpose.CALIBRATION, 1))
            .costs(List.of(start, near), TRIAL_SEEDS, TRIAL_SEEDS);
    Moments spread = Moments.of(TRIAL_SEEDS, costs[0], Vectors.along(costs[1], -1, costs[0]));
    return spread.variance(1) <= 0.1 * spread.variance(0);
  }

  @Override
  public double[] solution() {
    return chosen == null ? problem.start() : chosen.solution();
  }

  @Override
  public double estimate() {
    return chosen == null ? Double.NaN : chosen.estimate();
  }

  @Override
  public boolean isFinished() {
    return chosen != null && chosen.isFinished();
  }
}
