package dev.monro.math;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Small operations on arrays of numbers. */
public final class Vectors {
  private Vectors() {}

  public static double[] of(int length, IntToDoubleFunction entry) {
    double[] values = new double[length];
    Arrays.setAll(values, entry);
    return values;
  }

  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Returns {@code from + length * direction}. */
  public static double[] along(double[] from, double length, double[] direction) {
    return of(from.length, i -> from[i] + length * direction[i]);
  }

  /** Adds {@code factor * more} to the total, in place. */
  public static void add(double[] total, double factor, double[] more) {
    for (int i = 0; i < total.length; i++) {
      total[i] += factor * more[i];
    }
  }

  /** Returns the weighted sum of some vectors of this length. */
  public static double[] combination(int length, double[] weights, List<double[]> vectors) {
    double[] total = new double[length];
    for (int k = 0; k < weights.length; k++) {
      add(total, weights[k], vectors.get(k));
    }
    return total;
  }

  /**
   * A step of the modified Gram-Schmidt process: takes from a vector, in place, its part along each
   * of an orthogonal basis, and returns the multiples taken. Callers decide column by column what
   * to keep, which EJML's QR does not allow; its last bits also differ.
   *
   * @param square the squared length of each vector of the basis
   */
  public static double[] orthogonalize(double[] vector, List<double[]> basis, double square) {
    double[] multiples = new double[basis.size()];
    for (int k = 0; k < multiples.length; k++) {
      multiples[k] = dot(vector, basis.get(k)) / square;
      add(vector, -multiples[k], basis.get(k));
    }
    return multiples;
  }

  /** Returns a copy with one entry replaced. */
  public static double[] with(double[] vector, int position, double value) {
    double[] copy = vector.clone();
    copy[position] = value;
    return copy;
  }

  public static double squaredDistance(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (a[i] - b[i]) * (a[i] - b[i]);
    }
    return sum;
  }

  public static double distance(double[] a, double[] b) {
    return Math.sqrt(squaredDistance(a, b));
  }

  public static double largestMagnitude(double[] values) {
    // Without their signs, doubles are ordered as their bits are, with NaN above all.
    long largest = 0;
    for (double value : values) {
      largest = Math.max(largest, Double.doubleToRawLongBits(value) & Long.MAX_VALUE);
    }
    return Double.longBitsToDouble(largest);
  }

  public static boolean allFinite(double[] values) {
    return Double.isFinite(largestMagnitude(values));
  }

  /** Returns the Euclidean length. */
  public static double length(double[] vector) {
    return Math.sqrt(dot(vector, vector));
  }

  public static double[] times(double factor, double[] vector) {
    return of(vector.length, i -> factor * vector[i]);
  }

  /** Returns the mean; NaN of nothing. */
  public static double mean(double[] values) {
    return Moments.of(values.length, values).mean(0);
  }
}
