package dev.monro.control;

import java.io.Serializable;
import java.util.function.ObjDoubleConsumer;

/** A policy for states that are vectors. */
public interface DecisionRule extends Serializable {
  /** Returns a chooser, which belongs to one thread. */
  Chooser chooser();

  /**
   * Picks one of the actions that a state offers. A rule that chooses at random does so by the bits
   * of {@code luck}.
   */
  @FunctionalInterface
  interface Chooser {
    int action(int[] state, int[] offered, long luck);
  }

  /** Returns whether it has met a label at a coordinate. */
  default boolean hasLabel(int coordinate, int label) {
    return false;
  }

  /** Returns false for a value that it knows nothing of. */
  default boolean admits(int coordinate, int value) {
    return true;
  }

  /** Hands over the named numbers from which it can be made again. */
  default void describe(ObjDoubleConsumer<String> each) {}
}
