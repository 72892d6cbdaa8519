package dev.monro.optimize.gradient;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import java.util.Objects;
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
      rule = rule(settings, objective, gradient);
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

  /**
   * Returns the rule that the settings ask for, calibrated at the start if they give no size, and
   * records its gains.
   */
  private static StepRule rule(
      DescentSettings settings, SampledObjective objective, GradientEstimate first) {
    RunContext run = objective.run();
    boolean calibrated = settings.isCalibrated();
    double[] units =
        calibrated ? objective.problem().scales() : Vectors.of(first.mean().length, i -> 1);
    boolean adam = settings.rule() == DescentSettings.Rule.ADAM;
    double size =
        !calibrated
            ? Objects.requireNonNullElse(settings.step().size(), 1.0)
            : adam
                ? StepCalibration.move(objective, first)
                : StepCalibration.gain(objective, first);
    run.record("step.size", size);
    double[] gains = Vectors.of(units.length, i -> size * units[i] * (adam ? 1 : units[i]));
    return switch (settings.rule()) {
      case CONSTANT -> (point, gradient, iteration) -> StepRule.descend(point, gains, 1, gradient);
      case DECAY -> {
        // Spall's exponent and stability constant, scaled so that the first step has the given
        // size.
        double stability = 1 + 0.1 * (double) run.plannedIterations();
        run.record("step.stability", stability);
        yield (point, gradient, iteration) ->
            StepRule.descend(
                point, gains, StrictMath.pow(1 + iteration / stability, -0.602), gradient);
      }
      case WOLFE -> {
        double most = Objects.requireNonNullElse(settings.step().max(), 30 * size);
        run.record("step.max", most);
        yield new WolfeStep(objective, gains, most / size, settings.isPublished());
      }
      case ADAM -> new Adam(gains, run, calibrated);
    };
  }
}
