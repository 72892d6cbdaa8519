package dev.monro.optimize;

import dev.monro.method.Cluster;
import dev.monro.method.Finding;
import dev.monro.model.Simulation;
import dev.monro.random.StreamAddress;
import java.util.List;

/**
 * An ability of a {@link Simulation}: its parameters are people on shifts, who answer the calls of
 * some recorded days.
 */
public interface StaffedDays {
  Coverage coverage();

  /** Returns the days' names, in order. */
  List<String> days();

  /** Returns the calls of each day. */
  double[] volumes();

  /** Returns the same model on all the days but those from {@code from} up to {@code to}. */
  Simulation without(int from, int to);

  /**
   * Returns, for each cell and each day of its kind, the people whom its calls would just keep
   * busy.
   */
  double[][] loads();

  /**
   * Returns the people that Erlang's C formula asks for in each cell, to answer a share of the mean
   * day's calls in time.
   */
  int[] erlangC(double level);

  /** Returns the fewest people that each cell may have. */
  int[] leastOnDuty();

  /** Returns the most shifts that may have people. */
  int mostShifts();

  /** Returns whether the start is today's roster. */
  boolean hasCurrent();

  /** Returns what a planner should know about a plan, whatever its service. */
  List<Finding> findings(double[] plan);

  /** Draws every day's calls, which then stay the same whatever the plan. */
  Replay replay(Cluster cluster, StreamAddress noise);

  /** A fixed sample of the days. */
  interface Replay extends AutoCloseable {
    /** Returns the tally of each day, for each plan. */
    List<List<DayTally>> at(List<double[]> plans);

    @Override
    void close();
  }
}
