package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * Regression with a Matern 5/2 kernel (Rasmussen and Williams, "Gaussian Processes for Machine
 * Learning"). Its length scale and noise are the likeliest of a small grid.
 */
final class GaussianProcess {
  private static final double[] LENGTHS = {0.12, 0.25, 0.5, 1};
  private static final double[] NOISES = {1e-4, 1e-2, 0.1, 1, 10};

  private final List<double[]> points;
  private final double mean;
  private DMatrixRMaj lower = new DMatrixRMaj(0, 0);
  private double[] whitened = new double[0];
  private double length = 1;
  private double noise;
  private double variance;

  /** Takes points in a box whose diagonal is about 1. */
  GaussianProcess(List<double[]> points, double[] values) {
    int count = values.length;
    this.points = points;
    this.mean = Arrays.stream(values).average().orElseThrow();
    double best = Double.POSITIVE_INFINITY;
    for (double scale : LENGTHS) {
      DMatrixRMaj kernel =
          new DMatrixRMaj(
              points.stream().map(point -> correlations(point, scale)).toArray(double[][]::new));
      for (double nugget : NOISES) {
        DMatrixRMaj factor = kernel.copy();
        IntStream.range(0, count).forEach(i -> factor.add(i, i, nugget));
        CholeskyDecomposition_F64<DMatrixRMaj> cholesky = new CholeskyDecompositionInner_DDRM(true);
        if (!cholesky.decompose(factor)) {
          continue;
        }
        double[] solved = Vectors.of(count, i -> values[i] - mean);
        TriangularSolver_DDRM.solveL(factor.data, solved, count);
        double size = Vectors.dot(solved, solved) / count + Double.MIN_NORMAL;
        double deviance =
            count * StrictMath.log(size)
                + 2
                    * IntStream.range(0, count)
                        .mapToDouble(i -> StrictMath.log(factor.get(i, i)))
                        .sum();
        if (deviance < best) {
          best = deviance;
          lower = factor;
          whitened = solved;
          length = scale;
          noise = nugget;
          variance = size;
        }
      }
    }
  }

  private double[] correlations(double[] point, double scale) {
    return Vectors.of(
        points.size(),
        k -> {
          double r = Math.sqrt(5) * Vectors.distance(point, points.get(k)) / scale;
          return (1 + r + r * r / 3) * FastMath.exp(-r);
        });
  }

  /** The posterior at a point. */
  record Prediction(double mean, double deviation) {}

  Prediction at(double[] point) {
    double[] solved = correlations(point, length);
    TriangularSolver_DDRM.solveL(lower.data, solved, solved.length);
    return new Prediction(
        mean + Vectors.dot(solved, whitened),
        Math.sqrt(variance * Math.max(0, 1 - Vectors.dot(solved, solved))));
  }

  /** Returns whether the values are as much noise as signal. */
  boolean isNoisy() {
    return noise >= 1;
  }
}
