package dev.monro.stats;

import java.util.function.IntToDoubleFunction;

/**
 * One-sided confidence bounds on the mean of a series, such as the differences between two
 * candidates on common random numbers.
 *
 * <p>The margin is Student's, t s / sqrt(n). A series with few distinct values may not yet have
 * shown a rare one. If such a value lies a jump J away, the margin gains J log(1 / risk) / n in
 * quadrature: the most that it can add to the mean and still stay unseen.
 *
 * @param tied whether many neighbours in the series are equal
 */
public record MeanBound(
    int count, double mean, double standardError, double skewness, double range, boolean tied) {
  /** The skewness that any series is suspected of; an exponential law has 2. */
  private static final double UNSEEN_SKEWNESS = 2.5;

  private static final long NEARLY_NORMAL = 100_000;

  /** Leaves out NaNs. */
  public static MeanBound of(int length, IntToDoubleFunction series) {
    int count = 0;
    int ties = 0;
    double mean = 0;
    double squares = 0;
    double cubes = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    double previous = Double.NaN;
    for (int k = 0; k < length; k++) {
      double value = series.applyAsDouble(k);
      if (!Double.isNaN(value)) {
        double deviation = value - mean;
        double step = deviation / ++count;
        mean += step;
        cubes += step * (deviation * step * (count - 1.0) * (count - 2.0) - 3 * squares);
        squares += deviation * (value - mean);
        least = Math.min(least, value);
        most = Math.max(most, value);
        ties += value == previous ? 1 : 0;
        previous = value;
      }
    }
    return new MeanBound(
        count,
        count == 0 ? Double.NaN : mean,
        Math.sqrt(squares / (count - 1) / count),
        squares > 0 ? cubes / squares / Math.sqrt(squares / count) : 0,
        Math.max(0, most - least),
        ties > 0 && 5 * ties >= count - 1);
  }

  /**
   * Returns by how much the true mean may exceed this one, but for the given risk; or fall short of
   * it, but for the same.
   */
  public double margin(double risk, double jump) {
    return margin(risk, jump, 0);
  }

  private double margin(double risk, double jump, double extraErrors) {
    if (count < 2) {
      return Double.POSITIVE_INFINITY;
    }
    double student = (StudentT.upperQuantile(count - 1L, risk) + extraErrors) * standardError;
    return jump == 0 ? student : StrictMath.hypot(student, jump * StrictMath.log(risk) / count);
  }

  /**
   * Returns a margin that allows for a long tail. A sample that lacks the tail's large values
   * understates its mean, its spread and its skewness together. So t gains the Cornish-Fisher term
   * g (2 z^2 + 1) / (6 sqrt n), where z is the normal quantile and g is {@link #UNSEEN_SKEWNESS}
   * plus twice the sample's skewness. A jump already allows for the latter.
   */
  public double skewedMargin(double risk, double jump) {
    double normal = StudentT.upperQuantile(NEARLY_NORMAL, risk);
    return margin(
        risk,
        jump,
        (UNSEEN_SKEWNESS + (jump == 0 ? 2 * Math.abs(skewness) : 0))
            * (2 * normal * normal + 1)
            / (6 * Math.sqrt(count)));
  }

  /** Returns the two-sided 95% interval. */
  public Interval interval(double jump) {
    return Interval.around(mean, count < 2 ? Double.NaN : margin(0.025, jump));
  }

  /**
   * Returns the size of a value that the series may not have shown; 0 unless it has few distinct
   * ones.
   *
   * @param ifConstant the size to allow for if it never varied
   */
  public double jump(double ifConstant) {
    return !tied ? 0 : range > 0 ? range : ifConstant;
  }
}
