package dev.monro.experiment;

import dev.monro.method.Finding;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.List;
import java.util.stream.Stream;

/**
 * The truth about a solution. What does not apply, or is unknown, is NaN.
 *
 * @param error the standard error of the value; 0 if it is exact
 * @param gap the relative distance from the optimum
 * @param valueError the relative error of the method's own state values
 * @param low where its 95% interval begins; the value itself if that is exact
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
    List<Finding> findings) {
  static final Score NONE = of(Double.NaN, Double.NaN, Double.NaN);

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
        List.of());
  }

  /** Takes a value whose error is small enough to be normal. */
  static Score of(double value, double error, double gap) {
    return of(Interval.normal(value, error), error, gap);
  }

  static Score of(Estimate estimate, double gap) {
    return of(Interval.of(estimate), estimate.standardError(), gap);
  }

  /** Returns the score with what is known of a policy. */
  Score ofPolicy(double ownValueError, double mean, double spread) {
    return new Score(value, error, gap, ownValueError, mean, spread, low, high, findings);
  }

  Score and(List<Finding> more) {
    return new Score(
        value,
        error,
        gap,
        valueError,
        meanReward,
        variance,
        low,
        high,
        Stream.concat(findings.stream(), more.stream()).toList());
  }

  /** Returns the distance from the optimum, relative to it unless it is zero. */
  static double gap(double value, double optimum) {
    return Math.abs(value - optimum) / (optimum == 0 ? 1 : Math.abs(optimum));
  }
}
