package dev.monro.control;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Numbers the state-action pairs, state by state. */
public final class StateActionPairs {
  private final int[] first;
  private final int[] deciding;
  private final int most;

  public StateActionPairs(int states, IntUnaryOperator actions) {
    first = new int[states + 1];
    for (int state = 0; state < states; state++) {
      first[state + 1] = first[state] + actions.applyAsInt(state);
    }
    deciding = IntStream.range(0, states).filter(state -> actions(state) > 0).toArray();
    most = IntStream.range(0, states).map(this::actions).max().orElse(0);
  }

  public int states() {
    return first.length - 1;
  }

  public int count() {
    return first[states()];
  }

  /**
   * Returns the pair of a state's first action, which is also the end of the pairs of the state
   * before it.
   */
  public int first(int state) {
    return first[state];
  }

  public int actions(int state) {
    return first[state + 1] - first[state];
  }

  public int mostActions() {
    return most;
  }

  /** Returns how many states have an action. */
  public int deciding() {
    return deciding.length;
  }

  /** Returns the k-th state that has an action. */
  public int deciding(int k) {
    return deciding[k];
  }

  /** Returns the mean over the states that have an action. */
  public double mean(double[] byState) {
    double sum = 0;
    for (int state : deciding) {
      sum += byState[state];
    }
    return sum / deciding.length;
  }

  public double[] uniform() {
    double[] probabilities = new double[count()];
    for (int state : deciding) {
      Arrays.fill(probabilities, first[state], first[state + 1], 1.0 / actions(state));
    }
    return probabilities;
  }

  /** Returns each state's action with the highest number; of equals, the first. */
  public int[] best(double[] byPair) {
    int[] best = new int[states()];
    for (int state : deciding) {
      for (int action = 1; action < actions(state); action++) {
        if (byPair[first[state] + action] > byPair[first[state] + best[state]]) {
          best[state] = action;
        }
      }
    }
    return best;
  }

  /** Returns the probability of each pair under these actions. */
  public double[] certain(int[] actions) {
    double[] probabilities = new double[count()];
    for (int state : deciding) {
      probabilities[first[state] + actions[state]] = 1;
    }
    return probabilities;
  }
}
