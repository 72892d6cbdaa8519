package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Where pairs of axes are too many to probe, the last few steps and their changes of slope correct
 * the diagonal (BFGS).
 */
final class Secants {
  private static final int MEMORY = 10;
  private static final int MOST_AXES = 300;

  private final Deque<double[][]> pairs = new ArrayDeque<>();
  private double[] point = new double[0];
  private double[] slopes = new double[0];

  /**
   * Takes the slopes at a new point, and their standard errors. A change that noise could explain
   * is left out.
   */
  void add(double[] at, double[] found, double[] errors) {
    if (point.length > 0 && point.length <= MOST_AXES) {
      double[] step = Vectors.along(at, -1, point);
      double[] change = Vectors.along(found, -1, slopes);
      double[] noise = Vectors.of(step.length, i -> step[i] * errors[i]);
      if (Vectors.dot(step, change) > 4 * Math.sqrt(2 * Vectors.dot(noise, noise))) {
        pairs.addLast(new double[][] {step, change});
      }
      if (pairs.size() > MEMORY) {
        pairs.removeFirst();
      }
    }
    point = at;
    slopes = found;
  }

  /** Returns the model with these slopes and a corrected diagonal. */
  Quadratic model(double[] diagonal) {
    int size = diagonal.length;
    double[][] matrix = new double[pairs.isEmpty() ? 0 : size][size];
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][i] = diagonal[i];
    }
    for (double[][] pair : pairs) {
      double[] image = Vectors.of(size, i -> Vectors.dot(matrix[i], pair[0]));
      double modelled = Vectors.dot(pair[0], image);
      double measured = Vectors.dot(pair[0], pair[1]);
      for (int i = 0; i < size && modelled > 1e-100; i++) {
        for (int k = 0; k < size; k++) {
          matrix[i][k] += pair[1][i] * pair[1][k] / measured - image[i] * image[k] / modelled;
        }
      }
    }
    double[] corrected =
        matrix.length == 0
            ? diagonal
            : Vectors.of(size, i -> Math.max(Double.MIN_NORMAL, matrix[i][i]));
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][i] = 0;
    }
    return new Quadratic(slopes, corrected, matrix);
  }
}
