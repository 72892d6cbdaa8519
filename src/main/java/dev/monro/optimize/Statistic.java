package dev.monro.optimize;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.stats.Sample;
import java.io.Serializable;
import java.util.Arrays;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * A summary of one output over a point's observations.
 *
 * @param level that of a quantile. A conditional value at risk is the mean beyond it: above for a
 *     level of 0.5 or more, and otherwise below
 */
public record Statistic(String output, Kind kind, double level) implements Serializable {
  /** Which summary. */
  public enum Kind {
    MEAN,
    QUANTILE,
    CVAR
  }

  static Statistic mean(String output) {
    return new Statistic(output, Kind.MEAN, 0);
  }

  public boolean isTail() {
    return kind != Kind.MEAN;
  }

  /**
   * Returns numbers whose mean is the statistic, and whose spread is that of its error: the
   * estimate plus each observation's influence (Hampel, "The Influence Curve and Its Role in Robust
   * Estimation"). A quantile's jump is smoothed into a ramp, so that common random numbers still
   * cancel.
   */
  double[] pseudoValues(double[] values) {
    if (kind == Kind.MEAN || values.length == 0) {
      return values;
    }
    Sample sample = new Sample(Arrays.stream(values));
    double quantile = sample.quantile(level);
    if (kind == Kind.CVAR) {
      return Vectors.of(values.length, k -> quantile + beyond(values[k] - quantile));
    }
    double half = Math.min(level, 1 - level) / 2;
    double[] ramp =
        Vectors.of(
            values.length,
            k ->
                Scalars.clamp(
                    values[k], sample.quantile(level - half), sample.quantile(level + half)));
    double mean = Vectors.mean(ramp);
    return Vectors.of(ramp.length, k -> quantile + (ramp[k] - mean) / (2 * half));
  }

  private double beyond(double excess) {
    return level < 0.5 ? Math.min(0, excess) / level : Math.max(0, excess) / (1 - level);
  }

  /**
   * Returns how far a tail statistic may lie below and above its estimate, each but for a risk. The
   * ends are order statistics, which hold under any law, and are infinite where there are too few
   * observations to have seen the tail.
   */
  double[] reach(double[] values, double risk) {
    double[] sorted = Arrays.stream(values).sorted().toArray();
    BinomialDistribution below = new BinomialDistribution(null, sorted.length, level);
    int low = below.inverseCumulativeProbability(risk) - 1;
    int high = below.inverseCumulativeProbability(1 - risk);
    double quantile = new Sample(Arrays.stream(sorted)).quantile(level);
    return new double[] {
      low < 0 ? Double.NEGATIVE_INFINITY : sorted[low] - quantile,
      high >= sorted.length ? Double.POSITIVE_INFINITY : sorted[high] - quantile
    };
  }
}
