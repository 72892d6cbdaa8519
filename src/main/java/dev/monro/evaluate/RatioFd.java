package dev.monro.evaluate;

import dev.monro.math.Vectors;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;

/**
 * Equation 7: the estimate is the mean of reward plus next value over the stored states within a
 * window, whose half-width is {@code bandwidth} standard deviations times n^(-1/6). Improved, the
 * window averages only what the present fit misses, which removes the bias that a slope or a curve
 * in the value would leave.
 */
@RegistryEntry(
    name = "ratio-fd",
    doc =
        "Zhou, Fu and Ryzhov's finite-difference ratio: averages one step over nearby stored"
            + " states.")
public record RatioFd(
    @Inline FitterSettings fitting,
    @Setting(
            value = "0.5",
            positive = true,
            doc = "The first window's half-width, in standard deviations of the state.")
        double bandwidth)
    implements Method<ValueProblem, ValueFunction> {

  @Override
  public EffortEstimate effort(ValueProblem problem) {
    return fitting.effort(problem, 1);
  }

  @Override
  public Search<ValueFunction> start(ValueProblem problem, RunContext run) {
    run.record("bandwidth", bandwidth);
    return new StochasticGradientFitter(
        problem,
        run,
        fitting,
        true,
        (time, first, features) -> {
          List<double[]> states = ApproximationSettings.states(first, time);
          double[] widths =
              Vectors.of(
                  problem.names().size(),
                  i ->
                      states.size() < 2
                          ? 0
                          : bandwidth
                              * Math.sqrt(OrthonormalFeatures.moments(states, i).variance(0)));
          return new WindowEstimator(
              StepRowLayout.of(time, features), widths, !fitting.isPublished());
        });
  }
}
