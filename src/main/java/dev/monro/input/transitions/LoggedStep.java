package dev.monro.input.transitions;

import java.io.Serializable;
import java.util.List;

/**
 * One row of a log without next states. Without an action it only gives the state in which its
 * episode stopped. An empty reward is NaN.
 */
record LoggedStep(
    String episode,
    double order,
    boolean timeOfDay,
    String state,
    String action,
    double reward,
    double time,
    double count,
    boolean ends,
    boolean truncated,
    long position)
    implements Serializable {
  boolean stops() {
    return ends || truncated;
  }

  LoggedStep in(String other) {
    return new LoggedStep(
        other, order, timeOfDay, state, action, reward, time, count, ends, truncated, position);
  }

  /** Returns this step with the reward that the next row gives. */
  LoggedStep paidBy(LoggedStep next) {
    return new LoggedStep(
        episode, order, timeOfDay, state, action, next.reward, time, count, false, false, position);
  }

  /** Returns this row as only the state in which its episode stopped. */
  LoggedStep withoutAction() {
    return new LoggedStep(episode, order, timeOfDay, state, "", 0, 1, 0, ends, truncated, position);
  }

  List<String> pair() {
    return List.of(state, action);
  }
}
