package dev.monro.evaluate;

import dev.monro.math.Vectors;
import java.util.List;

/** A fitted value for each time. Before anything is fitted it has no fits, and is zero. */
public record ValueFunction(List<Fit> fits) {
  static final ValueFunction ZERO = new ValueFunction(List.of());

  /** One time's function. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Fit(BasisFunctions terms, double[] weights) {}

  public double at(int time, double[] state) {
    return fits.isEmpty() ? 0 : Vectors.dot(fits.get(time).weights, fits.get(time).terms.at(state));
  }
}
