package dev.monro.experiment;

import dev.monro.math.StandardNormal;
import dev.monro.stats.Interval;

/**
 * The truth about a solution. What does not apply, or is unknown, is NaN.
 *
 * @param error the standard error of the value; 0 if it is exact
 * @param gap the relative distance from the optimum
 * @param valueError the relative error of the method's own state values
 * @param low where its 95% interval begins; the value itself if that is exact
 * @param remark what the user should know about the score, or nothing
 */
public record Score(
    double value,
    double error,
    double gap,
    double valueError,
    double meanReward,
    double variance,
    double low,
    double high,
    String remark) {

  static final Score NONE = of(Double.NaN, Double.NaN, Double.NaN);

  /** Takes a value whose error is small enough to be normal. */
  Score(
      double value,
      double error,
      double gap,
      double valueError,
      double meanReward,
      double variance,
      String remark) {
    this(
        value,
        error,
        gap,
        valueError,
        meanReward,
        variance,
        value - StandardNormal.QUANTILE_95 * error,
        value + StandardNormal.QUANTILE_95 * error,
        remark);
  }

  static Score of(Interval interval, double error, double gap) {
    return new Score(
        interval.mean(),
        error,
        gap,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        interval.low(),
        interval.high(),
        "");
  }

  Score with(String words) {
    return new Score(value, error, gap, valueError, meanReward, variance, low, high, words);
  }

  static Score of(double value, double error, double gap) {
    return new Score(value, error, gap, Double.NaN, Double.NaN, Double.NaN, "");
  }

  /** Returns the distance from the optimum, relative to it unless it is zero. */
  static double gap(double value, double optimum) {
    return Math.abs(value - optimum) / (optimum == 0 ? 1 : Math.abs(optimum));
  }
}
