package dev.monro.catalog.rbm;

import dev.monro.random.InstructionSet;

/**
 * The exact step of Asmussen, Glynn and Pitman, "Discretization Error in Simulation of
 * One-Dimensional Reflecting Brownian Motion", on arrays of paths: X' = max(X + W, M), with M = (W
 * + sqrt(W^2 + bridge E)) / 2.
 *
 * <p>W = drift + spread Z for a normal Z, E is exponential, and bridge is twice the variance; a
 * bridge of 0 gives the Euler-Maruyama step. For negative W, M is computed as bridge E /
 * 2(sqrt(...) - W), which does not cancel. The two implementations agree bit for bit.
 */
public sealed interface StepKernel permits ScalarStepKernel, VectorStepKernel {

  /** Keeps 0 / 0 out of a step without noise. */
  double TINY = 1e-300;

  static StepKernel of(InstructionSet kernel) {
    return kernel == InstructionSet.VECTOR ? new VectorStepKernel() : new ScalarStepKernel();
  }

  /** What a step does to every path: its law, and the cost of each unit of state after it. */
  record Step(double drift, double spread, double bridge, double weight) {}

  /** Moves the states, and adds to the costs. */
  void advance(Step step, double[] normals, double[] exponentials, double[] states, double[] costs);

  /** As {@link #advance}, and notes dX'/dW for each path, or -1 where X' = X + W. */
  void advanceWithSlopes(
      Step step,
      double[] normals,
      double[] exponentials,
      double[] states,
      double[] costs,
      double[] slopes);

  /**
   * One step of the backward pass. The adjoints hold the derivative of later costs by the state
   * after the step, and become that of this and later costs by the state before it. The slopes
   * become {@code factor} times the derivative by W, plus {@code offset}.
   */
  void backpropagate(
      double weight, double factor, double offset, double[] adjoints, double[] slopes);
}
