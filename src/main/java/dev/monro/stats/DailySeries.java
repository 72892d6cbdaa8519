package dev.monro.stats;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/** What days in a row show, where a day may resemble the one before. */
public final class DailySeries {
  private static final double MOST_CORRELATION = 0.9;

  /** Two or three days that differ leave any volume possible. */
  private static final double MOST_UNDERSTATEMENT = 10;

  private DailySeries() {}

  /**
   * Returns by what factor the standard error of the mean exceeds that of independent days: sqrt((1
   * + r) / (1 - r)), where r is the correlation of neighbours if that is positive.
   */
  public static double errorInflation(double[] values) {
    double mean = Vectors.mean(values);
    double products = 0;
    double squares = 0;
    for (int day = 0; day < values.length; day++) {
      squares += (values[day] - mean) * (values[day] - mean);
      products += day == 0 ? 0 : (values[day] - mean) * (values[day - 1] - mean);
    }
    // Kendall's correction for the bias of a short series.
    double correlation =
        squares > 0
            ? Scalars.clamp(
                products / squares + (1 + 3 * products / squares) / values.length,
                0,
                MOST_CORRELATION)
            : 0;
    return Math.sqrt((1 + correlation) / (1 - correlation));
  }

  /** Returns a 95% interval for the mean of the days to come. */
  public static Interval mean(double[] values) {
    Interval independent = MeanInterval.of(values);
    double mean = independent.mean();
    double factor = errorInflation(values);
    return new Interval(
        mean,
        mean + factor * (independent.low() - mean),
        mean + factor * (independent.high() - mean));
  }

  /**
   * Returns the rise of the least-squares line from the first day to the last, if it is significant
   * at 1%.
   */
  public static OptionalDouble trend(double[] values) {
    SimpleRegression line = new SimpleRegression();
    IntStream.range(0, values.length).forEach(day -> line.addData(day, values[day]));
    return line.getSignificance() < 0.01
        ? OptionalDouble.of(line.getSlope() * (values.length - 1))
        : OptionalDouble.empty();
  }

  /**
   * Returns by what factor each of some positive levels may understate the same quantile of the
   * days to come, but for the given risk. For a lognormal law, the logarithm of a quantile is m + z
   * s. Student's bound on m and the chi-squared bound on z s add in squares to nearly its one-sided
   * tolerance limit. So the busiest days, about which a short history says least, move most.
   *
   * <p>The coefficient of variation stands in for s, and a day below the mean has z = 0, so that a
   * holiday moves little.
   */
  public static double[] understatement(double[] levels, double risk) {
    int days = levels.length;
    if (risk >= 0.5 || days < 2) {
      return Vectors.of(days, day -> 1);
    }
    double mean = Vectors.mean(levels);
    double inflation = errorInflation(levels);
    double ofMean =
        StudentT.quantile(days - 1L, 1 - risk) * Moments.of(days, levels).standardError(0) / mean;
    double ofSpread =
        Math.sqrt(
                (days - 1)
                    / new ChiSquaredDistribution(null, days - 1).inverseCumulativeProbability(risk))
            - 1;
    return Vectors.of(
        days,
        day -> {
          double above = StrictMath.log(Math.max(1, levels[day] / mean));
          double rise = inflation * StrictMath.hypot(ofMean, above > 0 ? above * ofSpread : 0);
          return Math.min(MOST_UNDERSTATEMENT, StrictMath.exp(rise));
        });
  }

  /**
   * Returns by how many standard errors the mean of a loss may exceed that of these days, but for
   * the given risk. Most days have next to no loss and a few have much, so a sample that lacks
   * those few also understates its error. Student's quantile t gains the Cornish-Fisher term s (2
   * t^2 + 1) / (6 sqrt n), with the skewness s = 2 of an exponential law. An even risk takes the
   * days at their word.
   */
  public static double errorsToSpare(double[] days, double risk) {
    if (risk >= 0.5) {
      return 0;
    }
    double quantile = StudentT.quantile(days.length - 1L, 1 - risk);
    double inflation = errorInflation(days);
    return inflation
        * (quantile + inflation * (2 * quantile * quantile + 1) / (3 * Math.sqrt(days.length)));
  }
}
