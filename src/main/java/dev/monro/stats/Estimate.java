package dev.monro.stats;

import java.io.Serializable;
import org.apache.commons.math3.distribution.TDistribution;

/** The mean of some observations, with its standard error. What is undefined is NaN. */
public record Estimate(long count, double mean, double standardError) implements Serializable {
  public static final Estimate NONE = new Estimate(0, Double.NaN, Double.NaN);

  /**
   * Returns half the width of Student's interval for the mean, such that this many intervals all
   * hold with probability 95% (Bonferroni).
   */
  public double margin(int intervals) {
    return count < 2
        ? Double.NaN
        : new TDistribution(null, count - 1.0).inverseCumulativeProbability(1 - 0.025 / intervals)
            * standardError;
  }

  public Estimate negated() {
    return new Estimate(count, 0 - mean, standardError);
  }

  /** Returns the estimate of each observation less a constant. */
  public Estimate minus(double constant) {
    return Double.isNaN(constant) ? NONE : new Estimate(count, mean - constant, standardError);
  }
}
