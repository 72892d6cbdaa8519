package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;

/**
 * The Lagrange multipliers of the constraints on means, smoothed from fit to fit, since each is a
 * ratio of noisy slopes.
 */
final class Multipliers {
  /** The fits in a row for which a constraint must be slack before it is let go. */
  private static final int PATIENCE = 3;

  private final double[] values;
  private final int[] slack;

  Multipliers(int count) {
    this.values = new double[count];
    this.slack = new int[count];
  }

  void update(double[] latest) {
    for (int k = 0; k < values.length; k++) {
      slack[k] = latest[k] == 0 ? slack[k] + 1 : 0;
      values[k] =
          latest[k] * values[k] > 0
              ? Math.copySign(Math.sqrt(latest[k] * values[k]), latest[k])
              : latest[k] == 0 && slack[k] < PATIENCE ? values[k] : latest[k];
    }
  }

  double[] values() {
    return values.clone();
  }

  boolean anyBinds() {
    return Vectors.largestMagnitude(values) > 0;
  }
}
