package dev.monro.optimize.gradient;

import dev.monro.math.Moments;
import dev.monro.model.PathwiseGradient;
import dev.monro.random.StreamAddress;

/**
 * A pathwise gradient whose model sums its own paths, in the quickest way that it has. Those may be
 * other paths than it observes, and less precise, so no differences are taken of them.
 */
public interface PathwiseMoments extends PathwiseGradient {
  /** Returns the moments of rows such as {@link #differentiate} gives. */
  Moments moments(double[] point, StreamAddress block, int count);

  /** Returns the moments of the observations alone. */
  Moments values(double[] point, StreamAddress block, int count);
}
