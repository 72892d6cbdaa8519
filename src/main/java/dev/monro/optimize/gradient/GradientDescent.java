package dev.monro.optimize.gradient;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Search;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Projected stochastic gradient descent, x = project(step(x, g)), with any estimator and step rule.
 * Near the end it can recommend the mean of its latest iterates (Polyak and Ruppert), which is less
 * noisy than the last one.
 */
final class GradientDescent implements Search<double[]> {
  private final SampledObjective objective;
  private final DescentSettings settings;
  private double[] point;
  private double[] average;
  private long averaged;
  private long iteration;
  private double estimate = Double.NaN;
  private @Nullable GradientEstimate pending;
  private @Nullable StepRule rule;

  GradientDescent(SampledObjective objective, DescentSettings settings) {
    this.objective = objective;
    this.settings = settings;
    this.point = objective.problem().start();
    this.average = point;
  }

  @Override
  public void prepare() {
    if (pending == null) {
      pending = objective.gradient(point, GradientEstimator.Draw.of(objective.run(), iteration));
      estimate = objective.problem().goal().costSign() * pending.value();
    }
  }

  @Override
  public void advance() {
    prepare();
    GradientEstimate gradient = requireNonNull(pending);
    if (rule == null) {
      rule = StepRule.of(settings, objective, gradient);
    }
    double[] next = objective.problem().project(rule.next(point, gradient, iteration));
    if (!Vectors.allFinite(next)) {
      throw new ReplicationFailure(
          "the parameters overflowed at iteration "
              + iteration
              + ". Bound them, or lower step.size.");
    }
    point = next;
    pending = null;
    if (objective.run().progress(iteration++) > 1 - settings.averaging()) {
      averaged++;
      double[] before = average;
      average = Vectors.of(next.length, i -> before[i] + (next[i] - before[i]) / averaged);
    } else {
      average = next;
    }
  }

  @Override
  public double[] solution() {
    return objective.problem().feasible(average);
  }

  @Override
  public double estimate() {
    return estimate;
  }

  @Override
  public Optional<GradientEstimate> gradient() {
    return Optional.ofNullable(pending)
        .map(found -> found.times(objective.problem().goal().costSign()));
  }
}
