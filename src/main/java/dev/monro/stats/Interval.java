package dev.monro.stats;

import dev.monro.math.StandardNormal;
import java.io.Serializable;

/** An estimate with its 95% confidence interval. What is unknown is NaN. */
public record Interval(double mean, double low, double high) implements Serializable {
  public static final Interval NONE = exactly(Double.NaN);

  public static Interval exactly(double value) {
    return new Interval(value, value, value);
  }

  public static Interval around(double mean, double margin) {
    return new Interval(mean, mean - margin, mean + margin);
  }

  /** Returns the interval of an estimate whose error is normal. */
  public static Interval normal(double mean, double standardError) {
    return around(mean, StandardNormal.QUANTILE_95 * standardError);
  }

  /** Returns Student's interval. */
  public static Interval of(Estimate estimate) {
    return around(estimate.mean(), estimate.margin(1));
  }
}
