package dev.monro.model;

import dev.monro.random.RandomStream;

/** A {@link VectorProcess} that can list what may follow an action. */
public interface VectorLaw extends VectorProcess {
  /** Takes the outcomes of an action. */
  @FunctionalInterface
  interface Outcomes {
    /** The array is only read, and only during the call, so it may be used again. */
    void add(double probability, int[] next, double reward);
  }

  /** Hands over each outcome, without changing the state. */
  void transitions(int[] state, int action, Outcomes each);

  /**
   * Draws one of the transitions. Override it if a step can be simulated more quickly than they can
   * be listed.
   */
  @Override
  default double step(int[] state, int action, RandomStream random) {
    double[] left = {random.nextDouble()};
    double[] earned = {0};
    transitions(
        state.clone(),
        action,
        (probability, next, reward) -> {
          if (left[0] >= 0 && probability > 0) {
            System.arraycopy(next, 0, state, 0, state.length);
            earned[0] = reward;
            left[0] -= probability;
          }
        });
    return earned[0];
  }
}
