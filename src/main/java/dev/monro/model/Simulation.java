package dev.monro.model;

import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.Serializable;

/**
 * A system whose cost at a vector of parameters can only be sampled. A lambda is enough.
 *
 * <p>A model is called from many threads and copied to executors, so it must keep no state between
 * calls, and must take all its randomness from the stream it is given. It may also implement {@link
 * PathwiseGradient} and {@link ExactObjective}.
 */
@FunctionalInterface
public interface Simulation extends Serializable {
  /**
   * Returns one noisy observation at the point, which is within the bounds and must not be changed.
   */
  double observe(double[] point, RandomStream random);

  /**
   * Returns at least {@code count} independent observations, of which the first {@code count} are
   * used. Override it to simulate many at once. The same address at two points asks for common
   * random numbers.
   */
  default double[] observe(double[] point, StreamAddress block, int count) {
    return Vectors.of(count, i -> observe(point, block.child(i).open()));
  }

  /** Returns the most observations to ask for in one call. It is part of what a seed means. */
  default int blockSize() {
    return 32;
  }

  /** Returns what one observation takes from the budget: its simulated transitions, or 1. */
  default long transitions() {
    return 1;
  }
}
