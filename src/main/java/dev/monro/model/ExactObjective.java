package dev.monro.model;

import java.util.OptionalDouble;

/**
 * An ability of a {@link Simulation}: its expectation can be computed. It scores solutions; methods
 * never use it.
 */
public interface ExactObjective {
  double objective(double[] point);

  /**
   * Returns whether every checkpoint can afford the exact value; if not, only final solutions get
   * it.
   */
  default boolean isQuick() {
    return true;
  }

  /** Returns the best objective within the bounds, if it is known. */
  default OptionalDouble optimum() {
    return OptionalDouble.empty();
  }
}
