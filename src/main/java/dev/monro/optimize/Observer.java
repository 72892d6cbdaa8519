package dev.monro.optimize;

import java.util.List;

/** Runs the simulator for a search that can bear failures, and pays the run's budget. */
@FunctionalInterface
public interface Observer {
  /** Returns, for each probe in order, the mean of so many observations. They run side by side. */
  List<Reading> observe(List<Probe> probes, long replicates, Purpose purpose);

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
