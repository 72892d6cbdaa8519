package dev.monro.stats;

import dev.monro.math.Moments;
import java.io.Serializable;

/** The mean of some observations, with its standard error. What is undefined is NaN. */
public record Estimate(long count, double mean, double standardError) implements Serializable {
  public static final Estimate NONE = new Estimate(0, Double.NaN, Double.NaN);

  public static Estimate of(Moments moments, int coordinate) {
    return new Estimate(
        moments.count(), moments.mean(coordinate), moments.standardError(coordinate));
  }

  public static Estimate of(double[] values) {
    return of(Moments.of(values.length, values), 0);
  }

  /**
   * Returns half the width of Student's interval for the mean, such that this many intervals all
   * hold with probability 95% (Bonferroni).
   */
  public double margin(int intervals) {
    return oneSidedMargin(1 - 0.025 / intervals);
  }

  /** Returns by how much the true mean may exceed this one, with the given confidence. */
  public double oneSidedMargin(double confidence) {
    return count < 2 ? Double.NaN : StudentT.quantile(count - 1, confidence) * standardError;
  }

  public Estimate negated() {
    return new Estimate(count, 0 - mean, standardError);
  }

  /** Returns the estimate of each observation less a constant. */
  public Estimate minus(double constant) {
    return Double.isNaN(constant) ? NONE : new Estimate(count, mean - constant, standardError);
  }
}
