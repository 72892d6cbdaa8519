package dev.monro.optimize.gradient;

import dev.monro.random.StreamAddress;

/** A pathwise gradient that can be averaged over randomized Sobol points. */
public interface SobolGradient {
  /**
   * Returns the mean derivative by each parameter, and then the mean observation, over a power of
   * two of points, at least 16. Each address gives an independent, unbiased estimate.
   */
  double[] meanOverNet(double[] point, StreamAddress shift, int points);
}
