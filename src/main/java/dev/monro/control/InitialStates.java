package dev.monro.control;

import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The law of the state from which a policy is scored. */
public final class InitialStates implements Serializable {
  private static final long serialVersionUID = 1;

  /** Stands for all the states that have an action, each as likely as any other. */
  public static final InitialStates ANY = among();

  private final int[] states;
  private final double[] weights;
  private final double[] sums;
  private final boolean even;
  private final boolean logged;

  private InitialStates(int[] states, double[] weights, boolean logged) {
    this.states = states;
    this.weights = weights;
    this.logged = logged;
    even = Arrays.stream(weights).allMatch(weight -> weight == weights[0]);
    sums = weights.clone();
    for (int k = 1; k < sums.length; k++) {
      sums[k] += sums[k - 1];
    }
  }

  /** Returns the law under which these states are equally likely. */
  public static InitialStates among(int... states) {
    return new InitialStates(states, Vectors.of(states.length, k -> 1), false);
  }

  /** Takes a weight for each state, and whether the weights count a log's episodes. */
  public static InitialStates weighted(double[] byState, boolean logged) {
    int[] states = IntStream.range(0, byState.length).filter(state -> byState[state] > 0).toArray();
    return new InitialStates(states, Vectors.of(states.length, k -> byState[states[k]]), logged);
  }

  public IntStream states() {
    return Arrays.stream(states);
  }

  boolean isAny() {
    return states.length == 0;
  }

  boolean areLogged() {
    return logged;
  }

  double[] probabilities(int count) {
    double[] byState = new double[count];
    for (int k = 0; k < states.length; k++) {
      byState[states[k]] = weights[k] / total();
    }
    return byState;
  }

  double mean(double[] byState) {
    return IntStream.range(0, states.length).mapToDouble(k -> weights[k] * byState[states[k]]).sum()
        / total();
  }

  int draw(RandomStream random) {
    if (even) {
      return states[random.nextInt(states.length)];
    }
    int place = Arrays.binarySearch(sums, random.nextDouble() * total());
    return states[place < 0 ? -place - 1 : place];
  }

  /** Returns the words that end a score's name, given those for a list of the states. */
  String describe(String names) {
    return isAny()
        ? "averaged over the states"
        : logged
            ? "from where the log's episodes start"
            : even ? "from " + names : "from the initial states";
  }

  private double total() {
    return sums[sums.length - 1];
  }
}
