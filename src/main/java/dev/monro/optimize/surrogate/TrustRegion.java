package dev.monro.optimize.surrogate;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;

/**
 * The default for a model that gives only noisy costs: Newton steps on a quadratic that is fitted,
 * on common random numbers, around the present point. See {@link NewtonSearch}. Where the budget
 * pays for only a few such fits, because there are many parameters, see {@link ShortBudget}.
 */
@RegistryEntry(
    name = "trust-region",
    doc = "Model-based steps that need only a budget; handles scales, bounds and integers.")
public record TrustRegion(
    @Setting(
            value = "1",
            min = 1,
            max = 10_000,
            doc =
                "Starting points: the job's, and others at random. Fresh samples pick among them.")
        int starts)
    implements Method<SimulationProblem, double[]> {
  /** A nominal iteration, in stencils. */
  private static final int STENCILS = 10;

  private static final int LEAST_STENCILS = 8;

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    long points = 2L * problem.dimension() + 1;
    return new EffortEstimate(
        100, (double) STENCILS * points * problem.model().transitions(), points);
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    run.paceByBudget();
    long each = problem.model().transitions();
    long observations =
        run.budget().isLimited()
            ? run.budget().remaining() / each
            : (long)
                (effort(problem).perIteration()
                    * (double) Math.min(1_000_000_000, run.plannedIterations())
                    / each);
    if (starts > 1) {
      return new Multistart(problem, run, starts, observations);
    }
    if (problem.dimension() > 4 && observations < LEAST_STENCILS * (2L * problem.dimension() + 1)) {
      return new ShortBudget(problem, run, observations);
    }
    return new NewtonSearch(
        problem, run, run.stream(StreamPurpose.SAMPLES, 0), problem.start(), observations);
  }

  @Override
  public boolean onlyObserves() {
    return true;
  }
}
