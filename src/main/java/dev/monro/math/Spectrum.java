package dev.monro.math;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/** The eigenvalues of a symmetric matrix, and its eigenvectors as columns. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Spectrum(double[] values, DMatrixRMaj vectors) {
  public static Spectrum of(DMatrixRMaj matrix) {
    int size = matrix.numRows;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (isDiagonal(matrix) || !eigen.decompose(matrix.copy())) {
      return new Spectrum(Vectors.of(size, i -> matrix.get(i, i)), CommonOps_DDRM.identity(size));
    }
    DMatrixRMaj vectors = new DMatrixRMaj(size, size);
    for (int k = 0; k < size; k++) {
      CommonOps_DDRM.insert(eigen.getEigenVector(k), vectors, 0, k);
    }
    return new Spectrum(Vectors.of(size, k -> eigen.getEigenvalue(k).real), vectors);
  }

  private static boolean isDiagonal(DMatrixRMaj matrix) {
    return IntStream.range(0, matrix.getNumElements())
        .allMatch(k -> matrix.get(k) == 0 || k % (matrix.numRows + 1) == 0);
  }

  /** Returns the eigenvectors, each times a function of its eigenvalue. */
  public DMatrixRMaj scaled(DoubleUnaryOperator function) {
    DMatrixRMaj scaled = vectors.copy();
    CommonOps_DDRM.multCols(
        scaled, Vectors.of(values.length, k -> function.applyAsDouble(values[k])));
    return scaled;
  }

  /** Returns the matrix with the same eigenvectors and a function of each eigenvalue. */
  public DMatrixRMaj map(DoubleUnaryOperator function) {
    return CommonOps_DDRM.multTransB(scaled(function), vectors, null);
  }

  public static double[] times(DMatrixRMaj matrix, double[] vector) {
    return CommonOps_DDRM.mult(matrix, DMatrixRMaj.wrap(vector.length, 1, vector), null).data;
  }

  public static double[] transposeTimes(DMatrixRMaj matrix, double[] vector) {
    return CommonOps_DDRM.multTransA(matrix, DMatrixRMaj.wrap(vector.length, 1, vector), null).data;
  }
}
