package dev.monro.optimize.gradient;

import dev.monro.math.Moments;
import dev.monro.model.PathwiseGradient;
import dev.monro.random.StreamAddress;

/** A pathwise gradient whose model sums its own rows, and so can use their memory again. */
public interface PathwiseMoments extends PathwiseGradient {
  /** Returns the moments of the rows that {@link #differentiate} would give. */
  Moments moments(double[] point, StreamAddress block, int count);
}
