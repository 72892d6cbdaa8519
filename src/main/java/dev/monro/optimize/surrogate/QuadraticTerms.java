package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The terms of a local model, in groups that each share one prior variance: the slopes, their
 * common part, the squares, their common part, and if there is room the cubes and the cross terms.
 * The cubes keep a lopsided cost from biasing the slopes, and the common parts let alike parameters
 * learn from each other.
 */
record QuadraticTerms(int size, boolean cubes, boolean crossed, boolean turned) {
  static final int GROUPS = 6;

  /** The prior variance of each group before any evidence, beside that of a slope. */
  private static final double[] FIRST_VARIANCES = {1, 1, 0.3, 1, 0.01, 0.1};

  private static final double ROOT_TWO = Math.sqrt(2);

  static double firstVariance(int group) {
    return FIRST_VARIANCES[group];
  }

  private int firstCube() {
    return 2 * size + 2;
  }

  private int firstCross() {
    return firstCube() + (cubes ? size : 0);
  }

  int count() {
    return firstCross() + (crossed ? size * (size - 1) / 2 : 0);
  }

  int group(int term) {
    return term < size
        ? 0
        : term == size
            ? 1
            : term <= 2 * size ? 2 : term < firstCube() ? 3 : term < firstCross() ? 4 : 5;
  }

  double[] at(double[] u) {
    double[] terms = new double[count()];
    for (int i = 0, cross = firstCross(); i < size; i++) {
      terms[i] = u[i];
      terms[size] += u[i];
      terms[size + 1 + i] = u[i] * u[i];
      terms[2 * size + 1] += u[i] * u[i];
      if (cubes) {
        terms[firstCube() + i] = u[i] * (u[i] * u[i] - cubeSlope());
      }
      for (int k = 0; crossed && k < i; k++) {
        terms[cross++] = ROOT_TWO * u[i] * u[k];
      }
    }
    return terms;
  }

  /**
   * Returns the slope that a cube shows over a stencil. It is taken out of the cube, so that the
   * two do not compete.
   */
  private double cubeSlope() {
    return turned ? 2.3 / (size + 2) : 0.77;
  }

  /**
   * Returns the slope at the centre. A cube as large as its square is beyond a local model, and
   * then the mean slope is the safer guide.
   */
  double[] slope(double[] coefficients) {
    return Vectors.of(
        size,
        i -> {
          double cube = cubes ? coefficients[firstCube() + i] : 0;
          double square = coefficients[size + 1 + i] + coefficients[2 * size + 1];
          return coefficients[i]
              + coefficients[size]
              - (cube == 0
                  ? 0
                  : cubeSlope() * cube * square * square / (square * square + 2 * cube * cube));
        });
  }

  DMatrixRMaj hessian(double[] coefficients) {
    DMatrixRMaj hessian =
        CommonOps_DDRM.diag(
            Vectors.of(size, i -> 2 * (coefficients[size + 1 + i] + coefficients[2 * size + 1])));
    for (int i = 0, cross = firstCross(); crossed && i < size; i++) {
      for (int k = 0; k < i; k++) {
        hessian.set(i, k, ROOT_TWO * coefficients[cross]);
        hessian.set(k, i, ROOT_TWO * coefficients[cross++]);
      }
    }
    return hessian;
  }

  /** Returns the contrast that gives the mean rise from the centre to the ends of some axes. */
  double[] rise(IntPredicate axes) {
    double[] contrast = new double[count()];
    double count = (double) IntStream.range(0, size).filter(axes).count();
    IntStream.range(0, size).filter(axes).forEach(i -> contrast[size + 1 + i] = 1 / count);
    contrast[2 * size + 1] = 1;
    return contrast;
  }

  /** Returns the contrast that gives an axis's cube; all zeros if there are none. */
  double[] cube(int axis) {
    return Vectors.of(count(), term -> cubes && term == firstCube() + axis ? 1 : 0);
  }
}
