package dev.monro.math;

/**
 * The step lengths that a weak Wolfe line search tries. They double from 1 until one is too long,
 * and then bisect (Lewis and Overton, "Nonsmooth Optimization via Quasi-Newton Methods"). A step is
 * too long if the cost has not fallen enough (Armijo), and too short if the slope has not flattened
 * enough (curvature). The caller tests that, and stops at the first that is neither.
 */
public final class WolfeSearch {
  /** The share of the fall that the slope promises which a step must achieve. */
  public static final double ARMIJO = 1e-4;

  private final double longest;
  private int trialsLeft;
  private double tooShort;
  private double tooLong = Double.POSITIVE_INFINITY;

  public WolfeSearch(int mostTrials, double longest) {
    this.trialsLeft = mostTrials;
    this.longest = longest;
  }

  public boolean hasTrial() {
    return trialsLeft > 0 && length() <= longest;
  }

  /** Returns the length to try. */
  public double length() {
    return Double.isFinite(tooLong)
        ? (tooShort + tooLong) / 2
        : tooShort > 0 ? 2 * tooShort : Math.min(1, longest);
  }

  public void shorten() {
    tooLong = length();
    trialsLeft--;
  }

  public void lengthen() {
    tooShort = length();
    trialsLeft--;
  }

  /** Returns the longest step at which the cost fell enough; 0 if there was none. */
  public double longestDescent() {
    return tooShort;
  }
}
