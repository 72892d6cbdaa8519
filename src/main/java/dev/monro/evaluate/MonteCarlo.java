package dev.monro.evaluate;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;

/**
 * The estimate is the path's own discounted total. Published, each path is used once; improved,
 * stored ones are used again.
 */
@RegistryEntry(name = "monte-carlo", doc = "Fits the value to the paths' discounted totals.")
public record MonteCarlo(@Inline FitterSettings fitting)
    implements Method<ValueProblem, ValueFunction> {
  @Override
  public EffortEstimate effort(ValueProblem problem) {
    return fitting.effort(problem, 1);
  }

  @Override
  public Search<ValueFunction> start(ValueProblem problem, RunContext run) {
    return new StochasticGradientFitter(
        problem,
        run,
        fitting,
        !fitting.isPublished(),
        (time, first, features) -> (visit, now, later) -> visit.total());
  }
}
