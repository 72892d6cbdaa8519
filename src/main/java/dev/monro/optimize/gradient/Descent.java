package dev.monro.optimize.gradient;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Vectors;
import dev.monro.method.Gradient;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Search;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Projected stochastic gradient descent, x = project(step(x, g)), with any estimator and step rule.
 * Near the end it can recommend the mean of its latest iterates (Polyak and Ruppert), which is less
 * noisy than the last one.
 */
final class Descent implements Search<double[]> {
  private final Slope slope;
  private final DescentSettings settings;
  private double[] point;
  private double[] average;
  private long averaged;
  private long iteration;
  private double estimate = Double.NaN;
  private @Nullable Gradient pending;
  private @Nullable StepRule rule;

  Descent(Slope slope, DescentSettings settings) {
    this.slope = slope;
    this.settings = settings;
    this.point = slope.problem().start();
    this.average = point;
  }

  @Override
  public void prepare() {
    if (pending == null) {
      pending = slope.gradient(point, GradientEstimator.Draw.of(slope.run(), iteration));
      estimate = slope.problem().goal().costSign() * pending.value();
    }
  }

  @Override
  public void advance() {
    prepare();
    Gradient gradient = requireNonNull(pending);
    if (rule == null) {
      rule = StepRule.of(settings, slope, gradient);
    }
    double[] next = slope.problem().project(rule.next(point, gradient, iteration));
    if (!Vectors.allFinite(next)) {
      throw new ReplicationFailure(
          "the parameters overflowed at iteration "
              + iteration
              + ". Bound them, or lower step.size.");
    }
    point = next;
    pending = null;
    if (slope.run().progress(iteration++) > 1 - settings.averaging()) {
      averaged++;
      double[] before = average;
      average = Vectors.of(next.length, i -> before[i] + (next[i] - before[i]) / averaged);
    } else {
      average = next;
    }
  }

  @Override
  public double[] solution() {
    return slope.problem().feasible(average);
  }

  @Override
  public double estimate() {
    return estimate;
  }

  @Override
  public Optional<Gradient> gradient() {
    return Optional.ofNullable(pending)
        .map(found -> found.times(slope.problem().goal().costSign()));
  }
}
