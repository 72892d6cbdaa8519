package dev.monro.input.transitions;

import java.io.Serializable;
import java.util.List;

/**
 * One row of a log without next states. Without an action it only gives the state in which its
 * episode stopped.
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
  List<String> pair() {
    return List.of(state, action);
  }
}
