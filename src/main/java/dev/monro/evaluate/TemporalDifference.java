package dev.monro.evaluate;

import dev.monro.math.Vectors;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;

/**
 * The estimate is the reward plus the next state's discounted fitted value. The variants differ as
 * {@link MonteCarlo}'s do.
 */
@RegistryEntry(
    name = "temporal-difference",
    doc = "Fits the value to one step's reward plus the next fitted value.")
public record TemporalDifference(@Inline FitterSettings fitting)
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
        (time, first, features) ->
            (visit, now, later) -> visit.reward() + Vectors.dot(visit.next(), later));
  }
}
