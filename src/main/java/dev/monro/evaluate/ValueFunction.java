package dev.monro.evaluate;

import dev.monro.math.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** A fitted value for each time. Before anything is fitted it has no fits, and is zero. */
public record ValueFunction(List<Fit> fits) {
  static final ValueFunction ZERO = new ValueFunction(List.of());

  /** One time's function. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Fit(BasisFunctions terms, double[] weights) {}

  static ValueFunction of(List<OrthonormalFeatures> features, double[][] weights) {
    return new ValueFunction(
        IntStream.range(0, features.size())
            .mapToObj(time -> features.get(time).fit(weights[time]))
            .toList());
  }

  public double at(int time, double[] state) {
    return fits.isEmpty() ? 0 : Vectors.dot(fits.get(time).weights, fits.get(time).terms.at(state));
  }
}
