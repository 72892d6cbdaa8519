package dev.monro.evaluate;

import java.util.List;

/**
 * The layout of a row that is linear in the weights: a count, a reward, the next time's features,
 * and this time's. Sums of such rows can be stored before the weights are known.
 */
record StepRowLayout(int nextCount, int ownCount) {
  static StepRowLayout of(int time, List<OrthonormalFeatures> features) {
    return new StepRowLayout(
        time + 1 < features.size() ? features.get(time + 1).count() : 0,
        features.get(time).count());
  }

  int width() {
    return 2 + nextCount + ownCount;
  }

  double[] row(double reward, double[] next, double[] own) {
    double[] row = new double[width()];
    row[0] = 1;
    row[1] = reward;
    System.arraycopy(next, 0, row, 2, next.length);
    System.arraycopy(own, 0, row, 2 + nextCount, own.length);
    return row;
  }

  double count(double[] row) {
    return row[0];
  }

  double reward(double[] row) {
    return row[1];
  }

  double next(double[] row, double[] later) {
    return dot(row, 2, later);
  }

  /** Returns the reward plus the next value less this one. */
  double residual(double[] row, double[] now, double[] later) {
    return reward(row) + next(row, later) - dot(row, 2 + nextCount, now);
  }

  private static double dot(double[] row, int from, double[] weights) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum += row[from + k] * weights[k];
    }
    return sum;
  }
}
