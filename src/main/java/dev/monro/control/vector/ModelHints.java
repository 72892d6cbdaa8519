package dev.monro.control.vector;

import dev.monro.model.VectorProcess;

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

  /** Reads one coordinate of a state's name. */
  default int coordinate(String text) {
    return Integer.parseInt(text);
  }
}
