package dev.monro.stats;

import java.io.Serializable;

/** An estimate with its 95% confidence interval. What is unknown is NaN. */
public record Interval(double mean, double low, double high) implements Serializable {
  public static final Interval NONE = exactly(Double.NaN);

  public static Interval exactly(double value) {
    return new Interval(value, value, value);
  }

  /** Returns Student's interval. */
  public static Interval of(Estimate estimate) {
    return new Interval(
        estimate.mean(),
        estimate.mean() - estimate.margin(1),
        estimate.mean() + estimate.margin(1));
  }
}
