package dev.monro.evaluate;

import dev.monro.method.Effort;
import dev.monro.method.Method;
import dev.monro.method.Run;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;

/**
 * The estimate is the path's own discounted total. Published, each path is used once; improved,
 * stored ones are used again.
 */
@RegistryEntry(name = "monte-carlo", doc = "Fits the value to the paths' discounted totals.")
public record MonteCarlo(@Inline Fitting fitting) implements Method<ValueProblem, ValueFunction> {
  @Override
  public Effort effort(ValueProblem problem) {
    return fitting.effort(problem, 1);
  }

  @Override
  public Search<ValueFunction> start(ValueProblem problem, Run run) {
    return new Fitter(
        problem,
        run,
        fitting,
        !fitting.isPublished(),
        (time, first, features) -> (visit, now, later) -> visit.total());
  }
}
