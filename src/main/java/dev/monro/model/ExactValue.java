package dev.monro.model;

/**
 * An ability of a {@link RewardProcess}: its value can be computed. It scores estimates; methods
 * never use it.
 */
public interface ExactValue {
  /** Returns the expected discounted total from a state at a time before the horizon. */
  double value(int time, double[] state);
}
