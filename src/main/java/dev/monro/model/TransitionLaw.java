package dev.monro.model;

import java.util.function.ObjDoubleConsumer;

/**
 * An ability of a {@link DecisionProcess}: it can list what may follow an action. Learners never
 * use it.
 */
public interface TransitionLaw {
  /** Hands over each possible move with its probability. */
  void moves(int state, int action, ObjDoubleConsumer<Move> each);
}
