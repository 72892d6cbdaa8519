package dev.monro.math;

import java.util.Arrays;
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
