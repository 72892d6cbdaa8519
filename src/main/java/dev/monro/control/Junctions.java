package dev.monro.control;

import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import java.util.function.ObjDoubleConsumer;

/**
 * A law whose moves often share what happens next. Such a move leads to a junction, numbered after
 * the states, where chance picks the state; so each shared lottery is stored and summed once.
 */
public interface Junctions extends TransitionLaw {
  int junctions();

  /** Hands over each state that a junction, counted from 0, leads to. */
  void branches(int junction, ObjDoubleConsumer<Move> each);
}
