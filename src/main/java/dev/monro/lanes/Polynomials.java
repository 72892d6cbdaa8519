package dev.monro.lanes;

/**
 * The constants of the logarithm, the sine and the cosine in single precision. Each is within 2e-6.
 */
final class Polynomials {
  static final int ONE = 0x3f800000;
  static final int ROOT_HALF = 0x3f3504f3;
  static final int MANTISSA = 0x007fffff;

  /** A small whole number that is put in these bits becomes a float, 2^23 too large. */
  static final int TWO_TO_23 = 0x4b000000;

  static final float EXPONENT_BIAS = 0x1p23f + 127;
  static final float LN2 = 0.6931472f;

  /** Puts a uniform of 23 bits in the middle of its cell. */
  static final float HALF_CELL = 0x1p-24f;

  /** log((1 + s) / (1 - s)) / s, in powers of s^2. */
  static final float L0 = 2.0000002f;

  static final float L1 = 0.66652226f;
  static final float L2 = 0.41296187f;

  /** sin(pi t) / t, in powers of t^2. */
  static final float S0 = 3.1415904f;

  static final float S1 = -5.1674066f;
  static final float S2 = 2.5440104f;
  static final float S3 = -0.5594624f;

  /** cos(pi t), in powers of t^2. */
  static final float C0 = 0.99999994f;

  static final float C1 = -4.934793f;
  static final float C2 = 4.058411f;
  static final float C3 = -1.3318765f;
  static final float C4 = 0.21968961f;

  private Polynomials() {}
}
