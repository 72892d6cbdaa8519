package dev.monro.evaluate;

import dev.monro.math.Moments;
import java.io.Serializable;
import java.util.List;

/** Logged trajectories, split into those to fit and those held out for scoring. */
public interface PathLog extends Serializable {
  /** Returns a random share of the paths to fit, small enough for memory. */
  List<SamplePath> sample();

  /** Returns a random share of the held-out paths, small enough for memory. */
  List<SamplePath> heldOut();

  /** Returns how many paths there are to fit. */
  long count();

  /** Returns how many transitions those paths have. */
  long transitions();

  /** Sums over a block of paths. */
  @FunctionalInterface
  interface Gatherer extends Serializable {
    Moments gather(List<SamplePath> paths);
  }

  /**
   * Gathers all the paths to fit where they lie, in blocks, and merges the blocks in a fixed order.
   */
  Moments sum(Gatherer gatherer, int blockSize);

  /** Returns whether the paths lie with Spark, so that only the driver can ask for a sum. */
  boolean isDistributed();
}
