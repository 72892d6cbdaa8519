package dev.monro.model;

import dev.monro.random.RandomStream;
import java.io.Serializable;

/**
 * A system under a fixed policy, with a continuous state and a finite horizon, whose value is
 * wanted at any state and time.
 *
 * <p>As with a {@link Simulation}, a model keeps no state between calls. It may also implement
 * {@link StepDerivative} and {@link ExactValue}.
 */
public interface RewardProcess extends Serializable {
  /** Returns the number of steps; nothing is earned after the last. */
  int horizon();

  /** Returns a new array with the state at time 0. */
  double[] start(RandomStream random);

  /** Moves the state, in place, from a time to the next, and returns the step's reward or cost. */
  double step(int time, double[] state, RandomStream random);

  /** Returns what the next step's value is worth now. */
  default double discount() {
    return 1;
  }
}
