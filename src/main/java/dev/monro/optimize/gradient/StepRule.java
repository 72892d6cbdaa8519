package dev.monro.optimize.gradient;

import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.method.RunContext;
import java.util.Objects;

/**
 * Turns a gradient of the cost into the next point, before projection. A rule belongs to one run.
 */
@FunctionalInterface
interface StepRule {
  double[] next(double[] point, GradientEstimate gradient, long iteration);

  /**
   * Returns the rule that the settings ask for, calibrated at the start if they give no size, and
   * records its gains.
   */
  static StepRule of(DescentSettings settings, SampledObjective objective, GradientEstimate first) {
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
      case CONSTANT -> (point, gradient, iteration) -> descend(point, gains, 1, gradient);
      case DECAY -> {
        // Spall's exponent and stability constant, scaled so that the first step has the given
        // size.
        double stability = 1 + 0.1 * (double) run.plannedIterations();
        run.record("step.stability", stability);
        yield (point, gradient, iteration) ->
            descend(point, gains, StrictMath.pow(1 + iteration / stability, -0.602), gradient);
      }
      case WOLFE -> {
        double most = Objects.requireNonNullElse(settings.step().max(), 30 * size);
        run.record("step.max", most);
        yield new WolfeStep(objective, gains, most / size, settings.isPublished());
      }
      case ADAM -> new Adam(gains, run, calibrated);
    };
  }

  static double[] descend(
      double[] point, double[] gains, double length, GradientEstimate gradient) {
    return Vectors.of(point.length, i -> point[i] - length * gains[i] * gradient.mean()[i]);
  }
}
