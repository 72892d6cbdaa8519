package dev.monro.optimize;

import java.util.List;

/** Runs the simulator for a search that can bear failures, and pays the run's budget. */
@FunctionalInterface
public interface Observer {
  /** Returns, for each probe in order, the mean of so many observations. They run side by side. */
  List<Reading> observe(List<Probe> probes, long replicates, Purpose purpose);

  /**
   * Hears of probes that will begin the batch after the next, and so may start as soon as that one
   * leaves a core free. It never changes what is observed.
   */
  default void expect(List<Probe> probes, long replicates) {}

  /** Why an observation is made. */
  enum Purpose {
    TIMING,
    EXPLORATION,
    SEARCH,
    SELECTION,
    ANSWER,
    START,
    NEIGHBOUR,
    FRONT,
    REPEAT
  }
}
