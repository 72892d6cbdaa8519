package dev.monro.evaluate;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.model.StepDerivative;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;

/**
 * Equation 10, the generalized likelihood ratio: with states X drawn from a density f of our
 * choice, and W the reward plus the next value, the estimate at x is the mean of 1{X at most x} (W'
 * + W (log f)') / f(x). See {@link GlrEstimator}.
 */
@RegistryEntry(
    name = "ratio-glr",
    doc = "Zhou, Fu and Ryzhov's unbiased likelihood ratio; needs a smooth step in a scalar state.")
public record RatioGlr(@Inline FitterSettings fitting)
    implements Method<ValueProblem, ValueFunction> {
  private StepDerivative ability(ValueProblem problem) {
    if (!(problem.model() instanceof StepDerivative smooth) || problem.names().size() > 1) {
      throw BadInputException.about(
          "type",
          "needs the derivative of a step in a scalar state, but "
              + (problem.names().size() > 1
                  ? "the state has several coordinates"
                  : problem.roughness())
              + ". Use type = ratio-fd or least-squares.");
    }
    if (fitting.isPublished() && !smooth.isPositive()) {
      throw BadInputException.about(
          "variant",
          "is published, whose exponential density needs states above zero. Use the improved"
              + " variant.");
    }
    return smooth;
  }

  @Override
  public EffortEstimate effort(ValueProblem problem) {
    ability(problem);
    return fitting.effort(problem, 2);
  }

  @Override
  public Search<ValueFunction> start(ValueProblem problem, RunContext run) {
    StepDerivative steps = ability(problem);
    return new StochasticGradientFitter(
        problem,
        run,
        fitting,
        true,
        (time, first, features) ->
            new GlrEstimator(
                steps,
                time,
                problem.discount(),
                features,
                run,
                fitting.isPublished()
                    ? SamplingDensity.exponential(first, time, problem.horizon())
                    : SamplingDensity.fitted(first, time, problem.horizon(), steps.isPositive()),
                !fitting.isPublished()));
  }
}
