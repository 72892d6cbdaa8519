package dev.monro.math;

import java.util.List;

/**
 * Small symmetric systems, solved in a fixed order of operations. EJML's solver refuses the
 * singular ones that collinear features and redundant constraints make, and differs in the last
 * bits on the rest.
 */
public final class Cholesky {
  private static final double DEPENDENT = 1e-13;

  private Cholesky() {}

  /** Returns the weights of the combination of some vectors whose products with them are given. */
  public static double[] solveGram(List<double[]> vectors, double[] products) {
    return solve(
        vectors.stream()
            .map(row -> Vectors.of(vectors.size(), k -> Vectors.dot(row, vectors.get(k))))
            .toArray(double[][]::new),
        products);
  }

  /**
   * Solves a positive semidefinite system by Cholesky's method. An unknown that the earlier ones
   * make redundant is 0.
   */
  public static double[] solve(double[][] matrix, double[] side) {
    int size = side.length;
    double[][] lower = new double[size][size];
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      for (int k = 0; k <= i; k++) {
        double sum = matrix[i][k];
        for (int j = 0; j < k; j++) {
          sum -= lower[i][j] * lower[k][j];
        }
        lower[i][k] =
            k < i
                ? sum / lower[k][k]
                : sum > DEPENDENT * matrix[i][i] ? Math.sqrt(sum) : Double.POSITIVE_INFINITY;
      }
      double sum = side[i];
      for (int j = 0; j < i; j++) {
        sum -= lower[i][j] * x[j];
      }
      x[i] = sum / lower[i][i];
    }
    for (int i = size - 1; i >= 0; i--) {
      for (int j = i + 1; j < size; j++) {
        x[i] -= lower[j][i] * x[j];
      }
      x[i] /= lower[i][i];
    }
    return x;
  }
}
