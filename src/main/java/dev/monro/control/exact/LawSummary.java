package dev.monro.control.exact;

import java.io.Serializable;

/**
 * What error bounds need to know of some rows of a law. Parts merge into the whole.
 *
 * @param leastSum the smallest share of the future that a pair carries
 * @param modulus the largest
 * @param terms the most terms in one row's sum
 * @param cancellation the most by which the sizes of a row's rewards exceed the size of their sum
 * @param shortest the least mean time of a pair, under a long-run criterion
 * @param fastest the largest size of a pair's reward per unit of time, under the same
 */
record LawSummary(
    long entries,
    double leastSum,
    double modulus,
    int terms,
    double cancellation,
    double shortest,
    double fastest)
    implements Serializable {
  static final LawSummary EMPTY =
      new LawSummary(0, Double.POSITIVE_INFINITY, 0, 0, 0, Double.POSITIVE_INFINITY, 0);
  private static final double UNIT_ROUNDOFF = 0x1p-53;

  /** The roundings that a stored number has been through, from the digits that the user wrote. */
  private static final int INPUT_ROUNDINGS = 8;

  LawSummary merge(LawSummary other) {
    return new LawSummary(
        entries + other.entries,
        Math.min(leastSum, other.leastSum),
        Math.max(modulus, other.modulus),
        Math.max(terms, other.terms),
        Math.max(cancellation, other.cancellation),
        Math.min(shortest, other.shortest),
        Math.max(fastest, other.fastest));
  }

  LawSummary withMoreTerms(int more) {
    return new LawSummary(
        entries, leastSum, modulus, terms + more, cancellation, shortest, fastest);
  }

  /**
   * Returns the most that rounding can change a row's sum, relative to the sizes of its terms
   * (Higham, "Accuracy and Stability of Numerical Algorithms", section 3.1).
   */
  double relativeRounding() {
    return (terms + INPUT_ROUNDINGS) * UNIT_ROUNDOFF;
  }

  /**
   * Returns the most that rounding can change a row's residual, if its reward and values are this
   * large in all.
   */
  double rounding(double sizes) {
    return relativeRounding() * (sizes + cancellation);
  }

  /**
   * Bounds the reward per unit of time of the actions that are best in a pass, or nearly so, beside
   * relative values of this size. A cost that only forbids an action thus loosens no tolerance.
   */
  double fastestChosen(Pass pass, double size) {
    return Math.min(fastest, Math.max(-pass.least(), pass.most()) + 2 * size / shortest);
  }

  /**
   * Returns the most that rounding can change a state's best rate in a pass. A rate far below the
   * best is rounded by more, but by too little to become the best.
   */
  double rateRounding(Pass pass, double size) {
    return rounding(2 * size) / shortest + 2 * relativeRounding() * fastestChosen(pass, size);
  }

  /** Returns whether every pair carries the same share. */
  boolean isUniform() {
    return modulus - leastSum < 1e-14;
  }

  /** Returns whether the Bellman operator is seen to contract. */
  boolean contracts() {
    return modulus < Math.min(SparseMatrix.WHOLE, 1 - 2 * relativeRounding());
  }

  /**
   * What one Bellman pass shows under a discount.
   *
   * @param shift to add to its new values
   * @param residual the largest, about the middle of them all
   * @param error a bound on that of the shifted values
   * @param gap by which a rounding error is to be divided
   */
  record Extrapolation(double shift, double residual, double error, double gap) {}

  /** Returns MacQueen's and Porteus's bounds. */
  Extrapolation extrapolate(Pass pass) {
    double gap = 1 - modulus - relativeRounding();
    double middle = isUniform() ? (pass.least() + pass.most()) / 2 : 0;
    double residual = Math.max(pass.most() - middle, middle - pass.least());
    return new Extrapolation(
        modulus / (1 - modulus) * middle,
        residual,
        (modulus * residual + Math.abs(middle) * (modulus - leastSum + relativeRounding()) / gap)
            / gap,
        gap);
  }
}
