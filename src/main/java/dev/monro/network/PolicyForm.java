package dev.monro.network;

/** How controls depend on the buffers' levels. */
public enum PolicyForm {
  /** Linear in the levels, and cut off at the bounds. */
  LINEAR,

  /** The same, with a neural network's output added before the cut. */
  NEURAL,

  CONSTANT
}
