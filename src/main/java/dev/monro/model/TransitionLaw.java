package dev.monro.model;

/**
 * An ability of a {@link DecisionProcess}: it can list what may follow an action. Learners never
 * use it.
 */
public interface TransitionLaw {
  /** Hands over each possible move with its probability. */
  void moves(int state, int action, java.util.function.ObjDoubleConsumer<Move> each);
}
