package dev.monro.model;

import dev.monro.random.StreamAddress;

/**
 * An ability of a {@link Simulation}: each observation can be differentiated with its random
 * numbers held fixed.
 */
public interface PathwiseGradient {
  /**
   * Simulates {@code count} observations and their gradients.
   *
   * @return a row for each parameter and a last row for the observations; entry k of each row
   *     belongs to sample k
   */
  double[][] differentiate(double[] point, StreamAddress block, int count);
}
