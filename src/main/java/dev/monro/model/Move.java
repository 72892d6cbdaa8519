package dev.monro.model;

/**
 * One transition of a {@link DecisionProcess}.
 *
 * @param reward what it earns, or costs if the goal is to minimize
 * @param time how long it takes
 * @param weight how much everything after it counts, from 0 to 1
 */
public record Move(int next, double reward, double time, double weight) {
  /** A move that takes one unit of time, and after which the future counts in full. */
  public Move(int next, double reward) {
    this(next, reward, 1, 1);
  }

  public Move withTime(double taken) {
    return new Move(next, reward, taken, weight);
  }

  public Move withWeight(double share) {
    return new Move(next, reward, time, share);
  }
}
