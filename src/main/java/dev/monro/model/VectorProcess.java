package dev.monro.model;

import dev.monro.random.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.Collectors;

/**
 * A decision process whose state is a vector of whole numbers, such as the lengths of some queues.
 * Actions are whole numbers that mean the same in every state.
 *
 * <p>As with a {@link Simulation}, a model keeps no state between calls. If it implements {@link
 * VectorLaw}, Monro finds its reachable states and can solve it exactly. It may also implement
 * {@link BaselinePolicy}.
 */
public interface VectorProcess extends Serializable {
  /** Returns a new array with the first state. */
  int[] start();

  /**
   * Returns the actions that a state offers, always in the same order; none if the process ends
   * there. Monro never changes the array, so it may be shared.
   */
  int[] actions(int[] state);

  /**
   * Moves the state, in place, by one step, and returns what that earns, or costs if the goal is to
   * minimize.
   */
  double step(int[] state, int action, RandomStream random);

  default Goal goal() {
    return Goal.MAXIMIZE;
  }

  default String stateName(int[] state) {
    return Arrays.stream(state)
        .mapToObj(Integer::toString)
        .collect(Collectors.joining(",", "(", ")"));
  }

  default String actionName(int action) {
    return Integer.toString(action);
  }
}
