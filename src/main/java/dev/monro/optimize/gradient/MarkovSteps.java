package dev.monro.optimize.gradient;

import dev.monro.model.Simulation;
import dev.monro.random.StreamAddress;
import java.util.Optional;

/**
 * An ability of a {@link Simulation}: it is a scalar Markov chain, each of whose steps has a
 * density that depends on one parameter. An observation is {@link #directCost} plus the {@link
 * #stateCost} of the state after each step.
 */
public interface MarkovSteps {
  int steps();

  double initialState();

  /** Returns the position of the parameter that governs a step. */
  int parameterOf(int step);

  /** Returns a new bundle of {@code count} paths, to be moved together. */
  Paths paths(double[] point, int count);

  /** Returns the derivative, by the step's parameter, of the log density of a move. */
  double score(double[] point, int step, double from, double to);

  double stateCost(int step, double state);

  /** Returns the part of the cost that is not random, and adds its gradient to {@code gradient}. */
  double directCost(double[] point, double[] gradient);

  /** Returns why some step has no density, if that is so. */
  default Optional<String> missingDensity() {
    return Optional.empty();
  }

  /**
   * Paths that move together. The arrays are the bundle's own, may be written to, and may be longer
   * than asked.
   */
  interface Paths {
    double[] states();

    double[] costs();

    /**
     * Moves every state by one step, with noise from the address, and adds its state cost to {@link
     * #costs}.
     */
    void advance(int step, StreamAddress noise);
  }
}
