package dev.monro.evaluate;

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

  int shards();

  /** Reads one part of all the paths to fit. */
  List<SamplePath> shard(int index);

  /** Returns whether the shards lie on the driver's disk. */
  boolean isOnDriver();
}
