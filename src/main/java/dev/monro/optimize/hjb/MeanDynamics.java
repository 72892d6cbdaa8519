package dev.monro.optimize.hjb;

import dev.monro.model.Simulation;

/**
 * An ability of a {@link Simulation}: parameter i controls step i of a non-negative scalar state,
 * and the mean of the state after a step is known and monotone in the control.
 */
public interface MeanDynamics {
  double initialState();

  /** Returns the size of a small but noticeable change in the state. */
  double stateScale();

  MeanStep meanStep(int position, double state, double control);

  /** The expected cost of a step, and the mean state after it. */
  record MeanStep(double cost, double next) {}
}
