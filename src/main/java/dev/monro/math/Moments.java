package dev.monro.math;

import java.io.Serializable;
import java.util.Arrays;

/**
 * The count, means and spreads of a sample of vectors. Parts merge into the moments of the whole
 * (Chan, Golub and LeVeque, "Algorithms for Computing the Sample Variance").
 */
public final class Moments implements Serializable {
  private static final long serialVersionUID = 1;

  private final long count;
  private final double[] means;
  private final double[] squares;

  private Moments(long count, double[] means, double[] squares) {
    this.count = count;
    this.means = means;
    this.squares = squares;
  }

  /**
   * Returns the moments of the first {@code count} entries of each row; a row is one coordinate.
   */
  public static Moments of(int count, double[]... rows) {
    if (count == 0) {
      return ofMean(0, Arrays.stream(rows).mapToDouble(row -> Double.NaN).toArray());
    }
    double[] means = new double[rows.length];
    double[] squares = new double[rows.length];
    for (int r = 0; r < rows.length; r++) {
      // Deviations from the first entry keep one pass accurate; two sums each hide the adder's
      // latency.
      double[] row = rows[r];
      double shift = row[0];
      double even = 0;
      double odd = 0;
      double evenSquares = 0;
      double oddSquares = 0;
      for (int i = count & 1; i < count; i += 2) {
        double a = row[i] - shift;
        double b = row[i + 1] - shift;
        even += a;
        odd += b;
        evenSquares += a * a;
        oddSquares += b * b;
      }
      double sum = even + odd;
      means[r] = shift + sum / count;
      squares[r] = Math.max(0, evenSquares + oddSquares - sum * sum / count);
    }
    return new Moments(count, means, squares);
  }

  /**
   * Returns the moments of a sample with these means and sums of squared deviations, whose arrays
   * it keeps.
   */
  public static Moments ofSquares(long count, double[] means, double[] squares) {
    return new Moments(count, means, squares);
  }

  /** Returns the moments of one observation. */
  public static Moments single(double... values) {
    return new Moments(1, values.clone(), new double[values.length]);
  }

  /** Returns the moments of several observations that are known by their mean alone. */
  public static Moments ofMean(long count, double[] means) {
    return new Moments(count, means.clone(), new double[means.length]);
  }

  /** Returns the moments of this sample followed by another. */
  public Moments merge(Moments next) {
    if (count == 0 || next.count == 0) {
      return count == 0 ? next : this;
    }
    long total = count + next.count;
    double share = (double) next.count / total;
    double[] mergedMeans = new double[means.length];
    double[] mergedSquares = new double[means.length];
    for (int i = 0; i < means.length; i++) {
      double difference = next.means[i] - means[i];
      mergedMeans[i] = means[i] + difference * share;
      mergedSquares[i] = squares[i] + next.squares[i] + difference * difference * share * count;
    }
    return new Moments(total, mergedMeans, mergedSquares);
  }

  public long count() {
    return count;
  }

  public int dimension() {
    return means.length;
  }

  public double mean(int coordinate) {
    return means[coordinate];
  }

  /** Returns the sample variance, NaN for one observation. */
  public double variance(int coordinate) {
    return count < 2 ? Double.NaN : squares[coordinate] / (count - 1);
  }

  /** Returns the standard error of the mean, NaN for one observation. */
  public double standardError(int coordinate) {
    return Math.sqrt(variance(coordinate) / count);
  }
}
