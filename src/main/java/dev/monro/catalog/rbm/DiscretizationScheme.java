package dev.monro.catalog.rbm;

/** How a step is simulated. Scores always come from the true process. */
public enum DiscretizationScheme {
  EXACT,
  /**
   * Euler-Maruyama, X' = max(X + W, 0): it misses the reflections inside a step, so its states are
   * too low.
   */
  EULER,
  /**
   * Exact steps, where an observation is the mean of a path and its mirror image, whose normals
   * have the other sign.
   */
  ANTITHETIC;

  public static final String DOC =
      "How steps are simulated; euler is biased low, and antithetic is exact in mirrored pairs."
          + " Scores are of the exact process.";
}
