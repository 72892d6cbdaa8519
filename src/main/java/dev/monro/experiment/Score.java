package dev.monro.experiment;

/**
 * The truth about a solution. What does not apply, or is unknown, is NaN.
 *
 * @param error the standard error of the value; 0 if it is exact
 * @param gap the relative distance from the optimum
 * @param valueError the relative error of the method's own state values
 * @param remark what the user should know about the score, or nothing
 */
public record Score(
    double value,
    double error,
    double gap,
    double valueError,
    double meanReward,
    double variance,
    String remark) {
  static final Score NONE = of(Double.NaN, Double.NaN, Double.NaN);

  static Score of(double value, double error, double gap) {
    return new Score(value, error, gap, Double.NaN, Double.NaN, Double.NaN, "");
  }

  /** Returns the distance from the optimum, relative to it unless it is zero. */
  static double gap(double value, double optimum) {
    return Math.abs(value - optimum) / (optimum == 0 ? 1 : Math.abs(optimum));
  }
}
