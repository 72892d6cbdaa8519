package dev.monro.control.exact;

import org.jspecify.annotations.Nullable;

/**
 * Gaussian elimination on I - A where A's entries lie near the diagonal. A pivot is the sum of all
 * the ways out of its row, as in Grassmann, Taksar and Heyman's method, so nothing cancels however
 * rarely the chain ends.
 */
final class BandedLu {
  private static final double MOST_WORK_PER_ENTRY = 2000;
  private static final long MOST_CELLS = 30_000_000;

  private static final double LEAST_PIVOT = 1e-200;
  private static final double MOST_VISITS = 1e100;

  /** A row this close to 1 differs from it by rounding. */
  private static final double LEAST_LEAK = 1e-14;

  private final int size;
  private final int below;
  private final int above;
  private final int width;
  private final double[] band;

  /**
   * Returns the factors, or null if they would cost more than iterating and an allowance of work.
   */
  static @Nullable BandedLu of(SparseMatrix matrix, double allowance) {
    long below = 0;
    long above = 0;
    double affordable = allowance + MOST_WORK_PER_ENTRY * (matrix.entries() + matrix.rows);
    for (int row = 0; row < matrix.rows; row++) {
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        below = Math.max(below, row - matrix.column[k]);
        above = Math.max(above, matrix.column[k] - row);
      }
      if ((below + above + 1) * matrix.rows > MOST_CELLS
          || (below + 4.0) * (above + 4.0) * matrix.rows > affordable) {
        return null;
      }
    }
    return new BandedLu(matrix, (int) below, (int) above);
  }

  private BandedLu(SparseMatrix matrix, int below, int above) {
    this.size = matrix.rows;
    this.below = below;
    this.above = above;
    this.width = below + above + 1;
    this.band = new double[size * width];
    double[] leaks = new double[size];
    for (int row = 0; row < size; row++) {
      int own = origin(row);
      double leak = 1;
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        band[own + matrix.column[k]] -= matrix.value[k];
        leak -= matrix.value[k];
      }
      leak = leak < LEAST_LEAK ? 0 : leak;
      for (int pivot = Math.max(0, row - below); pivot < row; pivot++) {
        int other = origin(pivot);
        double factor = band[own + pivot] * band[other + pivot];
        band[own + pivot] = factor;
        if (factor != 0) {
          leak -= factor * leaks[pivot];
          for (int at = pivot + 1, last = Math.min(size - 1, pivot + above); at <= last; at++) {
            band[own + at] -= factor * band[other + at];
          }
        }
      }
      leaks[row] = leak;
      for (int at = row + 1; at <= row + above; at++) {
        leak -= band[own + at];
      }
      band[own + row] = 1 / Math.max(LEAST_PIVOT, leak);
    }
  }

  /** Returns where column 0 of a row would lie. */
  private int origin(int row) {
    return row * width + below - row;
  }

  /** Replaces b by the x with x = b + A x. */
  void solve(double[] x) {
    for (int row = 0; row < size; row++) {
      double sum = x[row];
      for (int at = Math.max(0, row - below), own = origin(row); at < row; at++) {
        sum -= band[own + at] * x[at];
      }
      x[row] = sum;
    }
    for (int row = size - 1; row >= 0; row--) {
      double sum = x[row];
      int own = origin(row);
      for (int at = Math.min(size - 1, row + above); at > row; at--) {
        sum -= band[own + at] * x[at];
      }
      x[row] = sum * band[own + row];
    }
  }

  /**
   * Replaces starting weights by the visits that they lead to, x = b + x A. Counts that would
   * overflow are cut off.
   */
  void countVisits(double[] x) {
    for (int row = 0; row < size; row++) {
      int own = origin(row);
      x[row] = Math.min(MOST_VISITS, x[row] * band[own + row]);
      for (int at = Math.min(size - 1, row + above); at > row; at--) {
        x[at] -= band[own + at] * x[row];
      }
    }
    for (int row = size - 1; row >= 0; row--) {
      x[row] = Math.min(MOST_VISITS, x[row]);
      for (int at = Math.max(0, row - below), own = origin(row); at < row; at++) {
        x[at] -= band[own + at] * x[row];
      }
    }
  }
}
