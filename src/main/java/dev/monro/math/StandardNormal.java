package dev.monro.math;

import org.apache.commons.numbers.gamma.Erfcx;

/** The standard normal law, accurate in the tails and with the same bits on every JVM. */
public final class StandardNormal {
  public static final double ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

  /** The 97.5th percentile, which bounds a two-sided 95% interval. */
  public static final double QUANTILE_95 = 1.959964;

  private static final double ROOT_HALF = Math.sqrt(0.5);

  private StandardNormal() {}

  public static double density(double z) {
    return StrictMath.exp(-0.5 * z * z) / ROOT_TWO_PI;
  }

  /** Returns P(Z at most z). */
  public static double cumulative(double z) {
    double tail = density(z) * millsRatio(Math.abs(z));
    return z < 0 ? tail : 1 - tail;
  }

  /** Returns P(Z above z) over the density at z, for z at least 0. */
  public static double millsRatio(double z) {
    return 0.5 * ROOT_TWO_PI * Erfcx.value(z * ROOT_HALF);
  }
}
