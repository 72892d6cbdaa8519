package dev.monro.math;

/** Small operations on single numbers, which Java 17 lacks. */
public final class Scalars {
  private Scalars() {}

  public static double clamp(double value, double lower, double upper) {
    return Math.max(lower, Math.min(upper, value));
  }

  /** Divides a number of 0 or more, and rounds up. */
  public static long ceilDiv(long dividend, long divisor) {
    return dividend / divisor + (dividend % divisor == 0 ? 0 : 1);
  }
}
