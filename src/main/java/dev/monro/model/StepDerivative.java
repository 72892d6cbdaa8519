package dev.monro.model;

import dev.monro.random.RandomStream;

/**
 * An ability of a {@link RewardProcess} with a scalar state: a step is smooth in the state, with
 * its random numbers held fixed.
 */
public interface StepDerivative {
  /** Samples a step from any state. */
  Slopes differentiate(int time, double state, RandomStream random);

  /** Returns whether states must be above zero. */
  default boolean isPositive() {
    return false;
  }

  /** A step's next state and reward, and their derivatives by the state before it. */
  record Slopes(double next, double reward, double nextSlope, double rewardSlope) {}
}
