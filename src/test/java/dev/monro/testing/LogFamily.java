package dev.monro.testing;

import java.util.Map;

/**
 * A known decision process with a known behaviour, from which logs are drawn and on which policies
 * are valued.
 */
public interface LogFamily {
  String name();

  /** Returns a log as CSV. States and actions are whole numbers. */
  String log(long seed);

  /**
   * Returns the keys of the job's problem besides its model and its file, such as the discount and
   * the start.
   */
  String settings();

  /**
   * Returns a policy's true score under those settings, where more is better.
   *
   * @param policy the probability of each action by state; a state that it lacks keeps the true
   *     behaviour
   */
  double value(Map<Integer, Map<Integer, Double>> policy);

  /** Returns the best score that any policy has. */
  double optimum();
}
