package dev.monro.stats;

import java.util.stream.DoubleStream;

/**
 * Numbers with their mean, quantiles and confidence interval. NaNs are left out, and what is
 * undefined is NaN.
 */
public final class Sample {
  private final double[] sorted;
  private final Estimate estimate;

  public Sample(DoubleStream values) {
    sorted = values.filter(value -> !Double.isNaN(value)).sorted().toArray();
    estimate = Estimate.of(sorted);
  }

  public long size() {
    return sorted.length;
  }

  public double mean() {
    return estimate.mean();
  }

  public double standardError() {
    return estimate.standardError();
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

  public Estimate estimate() {
    return estimate;
  }
}
