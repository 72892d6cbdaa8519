package dev.monro.math;

/** Sylvester's normalized Hadamard matrices, whose order is a power of two. */
public final class Hadamard {
  private Hadamard() {}

  /** Returns the least order with at least this many columns, the column of ones included. */
  public static int order(int columns) {
    return columns <= 1 ? 1 : Integer.highestOneBit(columns - 1) << 1;
  }

  public static int entry(int row, int column) {
    return 1 - 2 * (Integer.bitCount(row & column) & 1);
  }

  /** Multiplies the first {@code order} entries by the matrix. */
  public static void transform(double[] x, int order) {
    for (int half = 1; half < order; half *= 2) {
      for (int from = 0; from < order; from += 2 * half) {
        for (int i = from; i < from + half; i++) {
          double sum = x[i] + x[i + half];
          x[i + half] = x[i] - x[i + half];
          x[i] = sum;
        }
      }
    }
  }
}
