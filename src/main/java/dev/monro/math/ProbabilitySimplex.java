package dev.monro.math;

/** Euclidean projections onto sets of probabilities, in place. */
public final class ProbabilitySimplex {
  private ProbabilitySimplex() {}

  /** Projects {@code x[from, to)} onto x at least 0 with sum 1, by Michelot's algorithm. */
  public static void project(double[] x, int from, int to) {
    double threshold = Double.NEGATIVE_INFINITY;
    for (int before = Integer.MAX_VALUE; ; ) {
      double sum = 0;
      int count = 0;
      for (int i = from; i < to; i++) {
        if (x[i] > threshold) {
          sum += x[i];
          count++;
        }
      }
      if (count >= before || count == 0) {
        break;
      }
      before = count;
      threshold = (sum - 1) / count;
    }
    for (int i = from; i < to; i++) {
      x[i] = x[i] > threshold ? x[i] - threshold : 0;
    }
  }

  /**
   * Projects all but the first entry onto x at least 0 with sum at most 1, and gives the first what
   * is left.
   */
  public static void projectRest(double[] x, int from, int to) {
    double sum = 0;
    for (int i = from + 1; i < to; i++) {
      x[i] = x[i] > 0 ? x[i] : 0;
      sum += x[i];
    }
    if (sum > 1) {
      project(x, from + 1, to);
    }
    x[from] = sum > 1 ? 0 : 1 - sum;
  }

  /** Returns the position, counted from {@code from}, on which a uniform number falls. */
  public static int choose(double[] probabilities, int from, int to, double uniform) {
    double left = uniform;
    int i = from;
    for (; i < to - 1; i++) {
      left -= probabilities[i];
      if (left < 0) {
        break;
      }
    }
    return i - from;
  }
}
