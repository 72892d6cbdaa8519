package dev.monro.optimize;

import dev.monro.method.Finding;
import dev.monro.model.Simulation;
import dev.monro.random.StreamAddress;
import java.util.List;

/**
 * An ability of a {@link Simulation}: an observation replays one of some recorded days, which are a
 * sample of those to come.
 */
public interface RecordedDays {
  /** Returns the days' names, in order. */
  List<String> days();

  /** Returns how busy each day was. */
  double[] volumes();

  /**
   * Returns the outputs' names. The first is the cost, and the others are shares of the volume: one
   * less what a day misses over the mean day's volume.
   */
  List<String> outputs();

  /** Returns the same model on all the days but those from {@code from} up to {@code to}. */
  Simulation without(int from, int to);

  /**
   * Returns the same model on days that are as busy as these leave possible, but for the given
   * risk.
   */
  RecordedDays busier(double risk);

  /** Returns a point at which every share is about as good as it can be. */
  double[] ample();

  /** Returns what the user should know about a point, beyond its outputs. */
  List<Finding> findings(double[] point);

  /** Returns whether a day has noise beyond what was recorded. */
  boolean isNoisy();

  /** Returns every day a few times, with noise that stays fixed. */
  Replay replay(StreamAddress noise);

  /** A fixed sample of the days. It belongs to one thread. */
  interface Replay {
    /** Returns each day's mean of the first so many outputs, a row for each output. */
    double[][] at(double[] point, int outputs);

    /** Returns the gradient of a weighted sum of the numbers that {@link #at} last gave. */
    double[] gradient(double[][] weights);
  }
}
