package dev.monro.evaluate;

import java.io.Serializable;
import java.util.List;
import java.util.Map;

/** Raw features of the state, the first of which is 1. */
public interface BasisFunctions extends Serializable {
  int count();

  double[] at(double[] state);

  /** Returns the derivatives by a scalar state. */
  double[] slopes(double state);

  /**
   * Returns the same function as the weights give, as a coefficient for each named feature in the
   * state's own units.
   */
  Map<String, Double> inOwnUnits(double[] weights, List<String> names);
}
