package dev.monro.math;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** The broken line through some points, continued straight beyond them. */
public final class PiecewiseLinear implements DoubleUnaryOperator {
  private final double[] knots;
  private final double[] values;

  /** Takes two or more increasing knots, and the value at each. */
  public PiecewiseLinear(double[] knots, double[] values) {
    this.knots = knots;
    this.values = values;
  }

  /** Returns the index of the knot that begins the piece for x. */
  private int piece(double x) {
    int found = Arrays.binarySearch(knots, x);
    return Math.max(0, Math.min(knots.length - 2, found >= 0 ? found : -found - 2));
  }

  @Override
  public double applyAsDouble(double x) {
    int k = piece(x);
    return values[k] + (values[k + 1] - values[k]) * (x - knots[k]) / (knots[k + 1] - knots[k]);
  }
}
