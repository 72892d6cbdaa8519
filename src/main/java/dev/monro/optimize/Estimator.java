package dev.monro.optimize;

import dev.monro.math.Vectors;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Estimates a function of a point and of some statistics of its outputs.
 *
 * @param function takes the point, followed by the statistics
 * @param offset where the statistics' outputs begin among a reading's values
 */
public record Estimator(
    ToDoubleFunction<double[]> function, List<Statistic> statistics, int offset) {
  /** The share of the way to an observation over which a tangent is taken. */
  private static final double NEAR = 1e-4;

  /**
   * Returns the function as one of each reading, by its tangent at the statistics of them all (the
   * delta method).
   */
  public double[] pseudoValues(List<Reading> pool) {
    double[][] columns = columns(pool);
    double[] means = Vectors.of(columns.length, i -> Vectors.mean(columns[i]));
    return Vectors.of(
        pool.size(),
        k ->
            linearized(
                function,
                pool.get(k).point(),
                means,
                Vectors.of(means.length, i -> columns[i][k])));
  }

  private double[][] columns(List<Reading> pool) {
    return IntStream.range(0, statistics.size())
        .mapToObj(i -> statistics.get(i).pseudoValues(column(pool, i)))
        .toArray(double[][]::new);
  }

  private double[] column(List<Reading> pool, int statistic) {
    return Vectors.of(pool.size(), k -> pool.get(k).values()[offset + statistic]);
  }

  /**
   * Returns the 95% interval from one point's readings, given that for the mean of some numbers.
   */
  public Interval interval(List<Reading> pool, Function<double[], Interval> mean) {
    return withTails(mean.apply(pseudoValues(pool)), pool, 0.025);
  }

  /**
   * Widens an interval from one point's readings, so that it holds the function at both ends of
   * each tail statistic.
   */
  public Interval withTails(Interval interval, List<Reading> pool, double risk) {
    if (pool.isEmpty() || statistics.stream().noneMatch(Statistic::isTail)) {
      return interval;
    }
    double[] point = pool.get(0).point();
    double[] estimates = Arrays.stream(columns(pool)).mapToDouble(Vectors::mean).toArray();
    double low = interval.low();
    double high = interval.high();
    for (int i = 0; i < estimates.length; i++) {
      for (double shift :
          statistics.get(i).isTail()
              ? statistics.get(i).reach(column(pool, i), risk)
              : new double[0]) {
        double end =
            function.applyAsDouble(values(point, Vectors.with(estimates, i, estimates[i] + shift)));
        low = end < low ? end : low;
        high = end > high ? end : high;
      }
    }
    return new Interval(interval.mean(), low, high);
  }

  /** Returns a point followed by some statistics: what an expression takes. */
  public static double[] values(double[] point, double[] statistics) {
    return Vectors.of(
        point.length + statistics.length,
        i -> i < point.length ? point[i] : statistics[i - point.length]);
  }

  /**
   * Returns a function's tangent at some means, at one observation. Its mean over observations is
   * the function of their means.
   */
  public static double linearized(
      ToDoubleFunction<double[]> function, double[] point, double[] means, double[] observed) {
    DoubleUnaryOperator along =
        step ->
            function.applyAsDouble(
                values(
                    point,
                    Vectors.of(means.length, i -> means[i] + step * (observed[i] - means[i]))));
    return along.applyAsDouble(0)
        + (along.applyAsDouble(NEAR) - along.applyAsDouble(-NEAR)) / (2 * NEAR);
  }
}
