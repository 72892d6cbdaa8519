package dev.monro.stats;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleFunction;

/**
 * The values of two points on the same seeds, with intervals that allow for a rare event which the
 * seeds have missed. A value that is missing is NaN.
 *
 * @param extremes gives the least and the greatest value to allow for in a sample that shows only
 *     one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record PairedSample(double[] one, double[] other, DoubleFunction<double[]> extremes) {
  private static final int FEW_SEEDS = 10;
  private static final double ROUNDING = 1e-9;

  private static double[] present(double[] values) {
    return Arrays.stream(values).filter(value -> !Double.isNaN(value)).toArray();
  }

  /**
   * Returns the mean at a point that met only the first few of another's seeds: the other's mean,
   * plus their mean difference. The two errors are taken to be as correlated as their shared seeds
   * allow.
   */
  public static Interval shifted(double[] many, double[] few) {
    Interval own = MeanInterval.of(present(few));
    Interval level = MeanInterval.of(present(many));
    Interval shift =
        MeanInterval.of(
            present(Vectors.of(Math.min(many.length, few.length), k -> few[k] - many[k])));
    double shared = Math.sqrt((double) few.length / many.length);
    DoubleBinaryOperator both = (a, b) -> Math.sqrt(a * a + b * b + 2 * shared * a * b);
    double mean = level.mean() + shift.mean();
    Interval paired =
        new Interval(
            mean,
            mean - both.applyAsDouble(level.mean() - level.low(), shift.mean() - shift.low()),
            mean + both.applyAsDouble(level.high() - level.mean(), shift.high() - shift.mean()));
    return own.high() == own.low() && level.high() == level.low() ? own : paired;
  }

  /**
   * Returns the extremes to allow for in a sample of only one or two values; none for any other.
   */
  private double[] extremes(double[] values) {
    double[] distinct = Arrays.stream(values).distinct().limit(3).sorted().toArray();
    return distinct.length == 2 && values.length > 2
        ? distinct
        : distinct.length == 1 ? extremes.apply(distinct[0]) : new double[0];
  }

  /** Returns the mean at the first point. */
  public Interval mean() {
    double[] values = present(one);
    double[] ends = extremes(values);
    return ends.length == 0 ? MeanInterval.of(values) : MeanInterval.of(values, ends[0], ends[1]);
  }

  /** Returns the mean of the second point's values less the first's, times a sign. */
  public Interval difference(double sign) {
    double[] gains =
        present(Vectors.of(Math.min(one.length, other.length), k -> sign * (other[k] - one[k])));
    double[] first = extremes(present(one));
    double[] second = extremes(present(other));
    if (first.length == 0 || second.length == 0) {
      if (!seldomPart(gains)) {
        return MeanInterval.of(gains);
      }
      first = first.length == 0 ? range(one) : first;
      second = second.length == 0 ? range(other) : second;
    }
    double a = sign * (second[0] - first[1]);
    double b = sign * (second[1] - first[0]);
    return MeanInterval.of(gains, Math.min(a, b), Math.max(a, b));
  }

  /**
   * Returns whether the gain is the same on all but a few seeds. The two points may then differ by
   * a rare event that these seeds missed, as an insurance does from none.
   */
  private boolean seldomPart(double[] gains) {
    if (gains.length < 2) {
      return false;
    }
    double usual = new Sample(Arrays.stream(gains)).quantile(0.5);
    double rounding = ROUNDING * (Math.abs(usual) + Vectors.largestMagnitude(present(other)));
    long parted = Arrays.stream(gains).filter(gain -> Math.abs(gain - usual) > rounding).count();
    return parted < FEW_SEEDS && 2 * parted < gains.length;
  }

  private static double[] range(double[] values) {
    DoubleSummaryStatistics all = Arrays.stream(present(values)).summaryStatistics();
    return new double[] {all.getMin(), all.getMax()};
  }
}
