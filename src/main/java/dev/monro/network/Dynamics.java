package dev.monro.network;

import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Brownian motion in the orthant: dZ = (inflow - G u) dt + dW + (I - P') dY, where Y is the least
 * pushing that keeps Z from going negative (Harrison and Reiman, "Reflected Brownian Motion on an
 * Orthant").
 *
 * @param routing P, with a diagonal of zeros
 * @param shaping a square root of the covariance of W
 * @param control G, with a row for each buffer
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Dynamics(double[][] routing, double[][] shaping, double[] inflow, double[][] control)
    implements Serializable {
  int buffers() {
    return inflow.length;
  }

  int controls() {
    return control[0].length;
  }

  double variance(int buffer) {
    return Vectors.dot(shaping[buffer], shaping[buffer]);
  }

  double drift(int buffer, double[] controls) {
    return inflow[buffer] - Vectors.dot(control[buffer], controls);
  }

  boolean isRouted() {
    return Arrays.stream(routing).anyMatch(row -> Vectors.largestMagnitude(row) > 0);
  }

  /**
   * Returns the motion of the workloads (I - P')^-1 Z, which count all that has yet to pass through
   * each buffer. Each is pushed only at its own buffer, so the network is stable if and only if all
   * drift down.
   */
  Dynamics workloads() {
    DMatrixRMaj visits = visits();
    UnaryOperator<double[][]> passed =
        matrix -> CommonOps_DDRM.mult(visits, new DMatrixRMaj(matrix), null).get2DData();
    return new Dynamics(
        new double[buffers()][buffers()],
        passed.apply(shaping),
        passing(inflow),
        passed.apply(control));
  }

  /** Returns how much of some amounts, one in each buffer, will pass through each. */
  double[] passing(double[] amounts) {
    return Spectrum.times(visits(), amounts);
  }

  private DMatrixRMaj visits() {
    DMatrixRMaj visits = CommonOps_DDRM.identity(buffers());
    CommonOps_DDRM.subtractEquals(visits, CommonOps_DDRM.transpose(new DMatrixRMaj(routing), null));
    CommonOps_DDRM.invert(visits);
    return visits;
  }
}
