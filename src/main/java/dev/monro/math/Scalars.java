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

  /**
   * Returns all ones if a is below b, and else zero, with no branch for the processor to guess
   * wrong. They must not both be infinite.
   */
  public static long belowMask(double a, double b) {
    // Adding zero turns a negative zero into a positive one.
    return Double.doubleToRawLongBits(a - b + 0.0) >> 63;
  }

  /** Returns 1 if a is above b, and else 0, in the manner of {@link #belowMask}. */
  public static int exceeds(double a, double b) {
    return (int) belowMask(b, a) & 1;
  }
}
