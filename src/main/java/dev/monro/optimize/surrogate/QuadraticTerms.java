package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The terms of a local model, in groups that each share one prior variance: the slopes and their
 * common part, the squares and theirs, the cubes, one fourth power of the radius, and if there is
 * room the cross terms. The common parts let alike parameters learn from each other. The higher
 * powers keep a lopsided cost from biasing the slopes, and show when a region is too wide.
 *
 * @param crossed whether it has cross terms; the region is then a ball, and otherwise a cube
 */
record QuadraticTerms(int size, boolean crossed) {
  /** The groups, in the order of their terms. */
  enum Group {
    SLOPES(0),
    COMMON_SLOPE(0),
    SQUARES(1),
    COMMON_SQUARE(0),
    CUBES(3),
    FOURTH(3),
    CROSS(1.5);

    private final double remoteness;

    Group(double remoteness) {
      this.remoteness = remoteness;
    }

    /** Returns the prior variance before any evidence, beside that of a slope. */
    double firstVariance() {
      return StrictMath.pow(Tuning.HIGHER_TERMS, remoteness);
    }
  }

  private static final double ROOT_TWO = Math.sqrt(2);

  /** The mean square of a stencil's radii, weighted by what each shows of a slope. */
  private static final double MEAN_SQUARE =
      0.6 * (1 - StrictMath.pow(Tuning.INNER, 5)) / (1 - StrictMath.pow(Tuning.INNER, 3));

  private int square(int axis) {
    return size + 1 + axis;
  }

  int cube(int axis) {
    return 2 * size + 2 + axis;
  }

  int fourth() {
    return cube(size);
  }

  int count() {
    return fourth() + 1 + (crossed ? size * (size - 1) / 2 : 0);
  }

  /** Returns the position of a term's group. */
  int group(int term) {
    int group = 0;
    for (int last :
        new int[] {size - 1, size, square(size) - 1, square(size), fourth() - 1, fourth()}) {
      group += term > last ? 1 : 0;
    }
    return group;
  }

  /** Returns how far a point is from the centre; 1 is the region's edge. */
  double distance(double[] u) {
    return crossed ? Vectors.length(u) : Vectors.largestMagnitude(u);
  }

  double[] at(double[] u) {
    double[] terms = new double[count()];
    for (int i = 0, cross = fourth() + 1; i < size; i++) {
      terms[i] = u[i];
      terms[size] += u[i];
      terms[square(i)] = u[i] * u[i];
      terms[square(size)] += u[i] * u[i];
      terms[cube(i)] = u[i] * (u[i] * u[i] - cubeSlope());
      for (int k = 0; crossed && k < i; k++) {
        terms[cross++] = ROOT_TWO * u[i] * u[k];
      }
    }
    double radius = Math.min(Tuning.WINDOW, distance(u));
    terms[fourth()] = radius * radius * (radius * radius - MEAN_SQUARE);
    return terms;
  }

  /**
   * Returns the slope that a cube shows over a stencil. It is taken out of the cube, so that the
   * two do not compete.
   */
  private double cubeSlope() {
    return MEAN_SQUARE * (crossed ? 3.0 / (size + 2) : 1);
  }

  /**
   * Returns the slope at the centre. A cube as large as its square is beyond a local model, and
   * then the mean slope is the safer guide.
   */
  double[] slope(double[] coefficients) {
    return Vectors.of(
        size,
        i -> {
          double cube = coefficients[cube(i)];
          double square = coefficients[square(i)] + coefficients[square(size)];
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
            Vectors.of(size, i -> 2 * (coefficients[square(i)] + coefficients[square(size)])));
    for (int i = 0, cross = fourth() + 1; crossed && i < size; i++) {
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
    IntStream.range(0, size).filter(axes).forEach(i -> contrast[square(i)] = 1 / count);
    contrast[square(size)] = 1;
    return contrast;
  }
}
