package dev.monro.optimize.hjb;

import dev.monro.model.Simulation;

/**
 * An ability of a {@link Simulation}: parameter i controls stage i of a non-negative scalar state,
 * and the mean of the state after a stage is known and monotone in the control.
 */
public interface MeanDynamics {
  double initialState();

  /** Returns the size of a small but noticeable change in the state. */
  double stateScale();

  Stage stage(int position, double state, double control);

  /** The expected cost of a stage, and the mean state after it. */
  record Stage(double cost, double next) {}
}
