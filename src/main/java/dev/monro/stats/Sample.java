package dev.monro.stats;

import dev.monro.math.Moments;
import java.util.stream.DoubleStream;

/**
 * Numbers with their mean, quantiles and confidence interval. NaNs are left out, and what is
 * undefined is NaN.
 */
public final class Sample {
  private final double[] sorted;
  private final Moments moments;

  public Sample(DoubleStream values) {
    sorted = values.filter(value -> !Double.isNaN(value)).sorted().toArray();
    moments = sorted.length == 0 ? Moments.single(Double.NaN) : Moments.of(sorted.length, sorted);
  }

  public long size() {
    return sorted.length;
  }

  public double mean() {
    return moments.mean(0);
  }

  public double standardError() {
    return moments.standardError(0);
  }

  /** Returns a quantile, by linear interpolation between order statistics. */
  public double quantile(double share) {
    if (sorted.length == 0) {
      return Double.NaN;
    }
    double place = share * (sorted.length - 1);
    int below = (int) place;
    return sorted[below]
        + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }

  /**
   * Returns half the width of Student's interval for the mean, such that this many intervals all
   * hold with probability 95% (Bonferroni).
   */
  public double margin(int intervals) {
    return new Estimate(size(), mean(), standardError()).margin(intervals);
  }
}
