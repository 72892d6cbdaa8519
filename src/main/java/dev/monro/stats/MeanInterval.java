package dev.monro.stats;

import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import java.util.Arrays;

/**
 * A 95% interval for the mean of a small sample that may be skewed, or take only a few values.
 * Student's is too short there, since the rare large value is mostly missing.
 *
 * <p>Each end is that of Gaffke, "Three Test Statistics for a Nonparametric One-Sided Hypothesis on
 * the Mean of a Nonnegative Variable": add one extreme value to the sample, weigh all by a uniform
 * Dirichlet law, and take the quantile of the weighted mean, here by its first three moments. For
 * zeros and ones that is Clopper and Pearson's interval. Where no extreme is known, it is the mean
 * of an exponential tail beyond the sample. The interval is never shorter than Student's.
 */
public final class MeanInterval {

  private MeanInterval() {}

  /** Takes a sample whose extremes are unknown. */
  public static Interval of(double[] values) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    return values.length < 2
        ? of(values, Double.NaN, Double.NaN)
        : of(
            values,
            -beyond(Vectors.of(sorted.length, k -> -sorted[sorted.length - 1 - k])),
            beyond(sorted));
  }

  /** Takes also the least and the greatest value that an observation can have. */
  public static Interval of(double[] values, double least, double greatest) {
    Interval student = Interval.of(Estimate.of(values));
    return new Interval(
        student.mean(),
        Math.min(student.low(), quantile(values, least, -StandardNormal.QUANTILE_95)),
        Math.max(student.high(), quantile(values, greatest, StandardNormal.QUANTILE_95)));
  }

  /** Returns the largest value plus the mean excess of the largest few over the one below them. */
  private static double beyond(double[] sorted) {
    int tail = (int) Math.sqrt(sorted.length);
    return sorted[sorted.length - 1]
        + Arrays.stream(sorted, sorted.length - tail, sorted.length)
                .map(value -> value - sorted[sorted.length - tail - 1])
                .sum()
            / tail;
  }

  private static double quantile(double[] values, double extreme, double z) {
    double[] all = Vectors.of(values.length + 1, k -> k < values.length ? values[k] : extreme);
    double size = all.length;
    double mean = Vectors.mean(all);
    double spread =
        Math.sqrt(
            Arrays.stream(all).map(value -> (value - mean) * (value - mean)).sum()
                / size
                / (size + 1));
    if (spread == 0) {
      return mean;
    }
    double skewness =
        2
            * Arrays.stream(all).map(value -> StrictMath.pow((value - mean) / spread, 3)).sum()
            / size
            / (size + 1)
            / (size + 2);
    // The Cornish-Fisher expansion of a gamma law.
    return mean + spread * (z + (z * z - 1) * skewness / 6);
  }
}
