package dev.monro.model;

import dev.monro.random.RandomStream;
import java.io.Serializable;

/**
 * A system with finitely many states, in each of which one of some actions is chosen. States and
 * each state's actions are numbered from 0.
 *
 * <p>As with a {@link Simulation}, a model keeps no state between calls. If it also implements
 * {@link TransitionLaw}, it can be solved and scored exactly.
 */
public interface DecisionProcess extends Serializable {
  int states();

  /** Returns how many actions a state has; 0 if the process ends there. */
  int actions(int state);

  /** Samples what follows an action. */
  Move step(int state, int action, RandomStream random);

  /** Returns whether the moves' rewards are to be maximized, or are costs. */
  default Goal goal() {
    return Goal.MAXIMIZE;
  }

  default String stateName(int state) {
    return Integer.toString(state);
  }

  default String actionName(int state, int action) {
    return Integer.toString(action);
  }
}
