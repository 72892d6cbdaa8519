package dev.monro.optimize.surrogate;

import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/** Some rows of a regression that share one noise variance, by their sums. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Stratum(DMatrixRMaj products, double[] side, double squares, double freedom) {
  static Stratum of(DMatrixRMaj products, List<double[]> rows, double[] values, double freedom) {
    double[] side = Vectors.combination(products.numRows, values, rows);
    return new Stratum(products, side, Vectors.dot(values, values), freedom);
  }

  double residual(double[] coefficients) {
    return Math.max(
        0,
        squares
            - 2 * Vectors.dot(coefficients, side)
            + Vectors.dot(coefficients, Spectrum.times(products, coefficients)));
  }

  /**
   * Returns the degrees of freedom that the coefficients leave, given their covariance and this
   * stratum's noise.
   */
  double spare(DMatrixRMaj covariance, double noise) {
    return Math.max(0, freedom - Vectors.dot(covariance.data, products.data) / noise);
  }
}
