package dev.monro.control.vector;

import dev.monro.model.VectorProcess;
import java.util.function.IntPredicate;

/** What a built-in or hosted vector model knows of its own size and speed. */
public interface ModelHints {
  ModelHints NONE = new ModelHints() {};

  /** Coordinates below this stand for labels, which have no order. */
  int LABELS_BELOW = -(1 << 30);

  static ModelHints of(VectorProcess process) {
    return process instanceof ModelHints hints ? hints : NONE;
  }

  /** Returns about how many states it has; NaN if that is unknown. */
  default double expectedStates() {
    return Double.NaN;
  }

  /**
   * Returns whether a state costs about a thousand steps' time when it is first met, as one from
   * another process does.
   */
  default boolean isSlow() {
    return false;
  }

  /** Returns what reports call its baseline policy. */
  default String baselineName() {
    return "the model's baseline policy";
  }

  /** Reads one coordinate of a state's name, given the labels that it is known to take. */
  default int coordinate(String text, IntPredicate isLabel) {
    return Integer.parseInt(text);
  }
}
