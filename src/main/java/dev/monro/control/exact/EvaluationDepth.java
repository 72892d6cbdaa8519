package dev.monro.control.exact;

/** How much work a solver puts into each policy before it looks for a better one. */
enum EvaluationDepth {
  /** One sweep. */
  VALUE_ITERATION,
  /** Its exact value. */
  POLICY_ITERATION,
  /** Its value to a small share of the present error. */
  ADAPTIVE;

  /**
   * Returns whether this iteration, counted from 0, evaluates its policy, where sweeps alone give
   * no error bound.
   */
  boolean evaluatesAt(long iteration) {
    return this != VALUE_ITERATION
        || iteration == 0
        || (iteration >= 64 && Long.bitCount(iteration) == 1);
  }
}
