package dev.monro.optimize.gradient;

import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;

/**
 * Turns a gradient of the cost into the next point, before projection. A rule belongs to one run.
 */
@FunctionalInterface
interface StepRule {
  double[] next(double[] point, GradientEstimate gradient, long iteration);

  static double[] descend(
      double[] point, double[] gains, double length, GradientEstimate gradient) {
    return Vectors.of(point.length, i -> point[i] - length * gains[i] * gradient.mean()[i]);
  }
}
