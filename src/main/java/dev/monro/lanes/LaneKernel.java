package dev.monro.lanes;

import dev.monro.random.InstructionSet;

/**
 * Loops over arrays of floats, with a lane for each path. The two implementations agree bit for
 * bit. Every array has a multiple of {@link #WIDTH} lanes.
 */
public sealed interface LaneKernel permits ScalarLaneKernel, VectorLaneKernel {
  int WIDTH = 64;

  /**
   * How many generators, and partial sums, are interleaved, whatever the processor's vectors hold.
   */
  int INTERLEAVED = 16;

  /** Keeps 0 / 0 out of a step without noise. */
  float TINY = 1e-30f;

  static LaneKernel of(InstructionSet twin) {
    return twin == InstructionSet.VECTOR ? new VectorLaneKernel() : new ScalarLaneKernel();
  }

  /**
   * The xoshiro128++ of Blackman and Vigna. Word w of generator g is {@code state[w * INTERLEAVED +
   * g]}.
   */
  void generate(int[] state, int[] bits);

  /** Turns {@code bits[0, length)} into standard exponentials. */
  void exponentials(int[] bits, float[] out, int length);

  /**
   * The Box-Muller transform. Takes exponentials in the first half of {@code out} and angles in the
   * second half of {@code bits}, and fills {@code out} with normals.
   */
  void rotate(int[] bits, float[] out);

  /** What a step does to every path: its law, and the cost of each unit of state after it. */
  record Step(float drift, float spread, float bridge, float weight) {}

  /**
   * Moves the states to max(X + W, M), and adds to the costs. W = drift + spread Z is the free
   * increment, and M = (W + sqrt(W^2 + bridge E)) / 2 is how far it ends above its lowest point.
   * For negative W, M is computed in a form that does not cancel.
   */
  void advance(Step step, float[] normals, float[] exponentials, float[] states, float[] costs);

  /** As {@link #advance}, and notes dX'/dW for each path, or -1 where X' = X + W. */
  void advanceWithSlopes(
      Step step,
      float[] normals,
      float[] exponentials,
      float[] states,
      float[] costs,
      float[] slopes);

  /**
   * One step of the backward pass. The adjoints hold the derivative of later costs by the state
   * after the step, and become that of this and later costs by the state before it. The derivative
   * by W is added to the totals.
   */
  void backpropagate(float weight, float[] slopes, float[] adjoints, float[] totals);

  /**
   * Cuts values off at their bounds, and adds (linear + quadratic x) x of each result x to the
   * costs.
   */
  void clamp(
      float[] values,
      float lower,
      float upper,
      float linear,
      float quadratic,
      float[] out,
      float[] costs);

  /**
   * The backward pass of {@link #clamp}: clears the adjoints of the values that are beyond a bound.
   */
  void keepWithin(float[] values, float lower, float upper, float[] adjoints);

  /**
   * Leaves the interleaved sums of the deviations from a centre, and after them those of their
   * squares.
   */
  void sum(float[] values, float centre, float[] sums);

  /**
   * Sets {@code out} to a constant plus the first {@code count} rows, each times its factor. It may
   * be one of them.
   */
  void combine(float constant, float[] factors, float[][] rows, int count, float[] out);
}
