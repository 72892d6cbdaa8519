package dev.monro.optimize.gradient;

import dev.monro.math.Vectors;
import dev.monro.math.WolfeSearch;
import dev.monro.method.GradientEstimate;
import dev.monro.method.StreamPurpose;
import dev.monro.random.StreamAddress;

/**
 * Algorithm 6 of Zhou, "Optimizing Reflected Brownian Motion": a {@link WolfeSearch} on sampled
 * costs and gradients.
 *
 * <p>Published, every trial draws fresh samples, and a search that fails takes no step. Improved,
 * the trials share the random numbers of the gradient, the conditions are tested on the projected
 * step, and a search that fails takes the longest step that lowered the cost.
 */
final class WolfeStep implements StepRule {
  private static final double CURVATURE = 0.9;
  private static final int MOST_TRIALS = 12;

  private final SampledObjective objective;
  private final double[] gains;
  private final double longest;
  private final boolean published;

  WolfeStep(SampledObjective objective, double[] gains, double longest, boolean published) {
    this.objective = objective;
    this.gains = gains;
    this.longest = longest;
    this.published = published;
  }

  @Override
  public double[] next(double[] point, GradientEstimate gradient, long iteration) {
    StreamAddress fresh = objective.run().stream(StreamPurpose.LINE_SEARCH, iteration);
    GradientEstimator.Draw common = GradientEstimator.Draw.of(objective.run(), iteration);
    double base = objective.cost(point, published ? fresh.child(0) : common.samples());
    WolfeSearch search = new WolfeSearch(MOST_TRIALS, longest);
    for (int trial = 1; search.hasTrial(); trial++) {
      double[] target = StepRule.descend(point, gains, search.length(), gradient);
      double[] candidate = objective.problem().project(target);
      double[] step = Vectors.along(published ? target : candidate, -1, point);
      double expected = Vectors.dot(gradient.mean(), step);
      GradientEstimator.Draw draw =
          published ? GradientEstimator.Draw.at(fresh.child(trial), iteration) : common;
      if (!(objective.cost(candidate, draw.samples()) <= base + WolfeSearch.ARMIJO * expected)) {
        search.shorten();
      } else if (Vectors.dot(objective.gradient(candidate, draw).mean(), step)
          < CURVATURE * expected) {
        search.lengthen();
      } else {
        return candidate;
      }
    }
    return StepRule.descend(point, gains, published ? 0 : search.longestDescent(), gradient);
  }
}
