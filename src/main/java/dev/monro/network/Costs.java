package dev.monro.network;

import dev.monro.math.Scalars;
import java.io.Serializable;

/**
 * The cost rate h Z + c u + q (u - nominal)^2, and the bounds of the controls u.
 *
 * @param discountRate 0 for the long-run average
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Costs(
    double[] holding,
    double[] linear,
    double[] quadratic,
    double[] nominal,
    double[] lower,
    double[] upper,
    double discountRate)
    implements Serializable {
  double of(int control, double value) {
    return linear[control] * value
        + quadratic[control] * (value - nominal[control]) * (value - nominal[control]);
  }

  double slope(int control, double value) {
    return linear[control] + 2 * quadratic[control] * (value - nominal[control]);
  }

  double clamp(int control, double value) {
    return Scalars.clamp(value, lower[control], upper[control]);
  }

  double range(int control) {
    return upper[control] - lower[control];
  }
}
