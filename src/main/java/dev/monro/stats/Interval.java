package dev.monro.stats;

import dev.monro.math.StandardNormal;
import java.io.Serializable;

/** An estimate with its 95% confidence interval. What is unknown is NaN. */
public record Interval(double mean, double low, double high) implements Serializable {
  public static final Interval NONE = exactly(Double.NaN);

  public static Interval exactly(double value) {
    return new Interval(value, value, value);
  }

  /** Returns the interval of an estimate whose error is normal. */
  public static Interval normal(double mean, double standardError) {
    double margin = StandardNormal.QUANTILE_95 * standardError;
    return new Interval(mean, mean - margin, mean + margin);
  }

  /** Returns Student's interval. */
  public static Interval of(Estimate estimate) {
    return new Interval(
        estimate.mean(),
        estimate.mean() - estimate.margin(1),
        estimate.mean() + estimate.margin(1));
  }
}
