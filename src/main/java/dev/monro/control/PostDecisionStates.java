package dev.monro.control;

import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import java.util.function.ObjDoubleConsumer;

/**
 * A law whose moves often share what happens next. Such a move leads to a post-decision state,
 * numbered after the states, where chance picks the state; so each shared lottery is stored and
 * summed once.
 */
public interface PostDecisionStates extends TransitionLaw {
  int postDecisionStates();

  /** Hands over each state that a post-decision state, counted from 0, leads to. */
  void branches(int postDecisionState, ObjDoubleConsumer<Move> each);
}
