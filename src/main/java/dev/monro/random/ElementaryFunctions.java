package dev.monro.random;

/**
 * The logarithm, sine and cosine behind the variates. The JDK's differ in the last bit between
 * scalar and vector code, so these are polynomials (Taylor series economized with Chebyshev
 * polynomials, error below 3e-15) that {@link VectorVariateKernel} repeats operation for operation.
 */
final class ElementaryFunctions {
  static final long ONE = 0x3ff0000000000000L;
  static final long ROOT_HALF = 0x3fe6a09e667f3bcdL;
  static final long MANTISSA = 0x000fffffffffffffL;
  static final long TWO_TO_52 = 0x4330000000000000L;
  static final double EXPONENT_BIAS = 0x1p52 + 1023;
  static final double LN2 = 0.6931471805599453;

  // log((1 + s) / (1 - s)) / s, in powers of s^2.
  static final double L0 = 2.0000000000000004;
  static final double L1 = 0.666666666665523;
  static final double L2 = 0.40000000061991625;
  static final double L3 = 0.28571415984302273;
  static final double L4 = 0.22223436995568302;
  static final double L5 = 0.18121859410618768;
  static final double L6 = 0.1683852182458647;

  // sin(pi t) / t, in powers of t^2.
  static final double S0 = 3.1415926535897927;
  static final double S1 = -5.167712780049786;
  static final double S2 = 2.550164039861884;
  static final double S3 = -0.5992645288256148;
  static final double S4 = 0.08214587882077493;
  static final double S5 = -0.007370364352718201;
  static final double S6 = 0.0004659870919775173;
  static final double S7 = -2.1133714397960184e-05;

  // cos(pi t), in powers of t^2.
  static final double C0 = 0.9999999999999981;
  static final double C1 = -4.934802200543688;
  static final double C2 = 4.058712126333393;
  static final double C3 = -1.3352627661841194;
  static final double C4 = 0.23533058834009699;
  static final double C5 = -0.025806532133815882;
  static final double C6 = 0.001927870511963925;
  static final double C7 = -0.00010041698903468872;

  // erfinv(x) / x to seven digits, in powers of w - 2.5, where w = -log(1 - x^2) is below TAIL
  // (Giles, "Approximating the erfinv Function").
  static final double TAIL = 5;
  static final double Q0 = 1.50140941;
  static final double Q1 = 0.246640727;
  static final double Q2 = -0.00417768164;
  static final double Q3 = -0.00125372503;
  static final double Q4 = 0.00021858087;
  static final double Q5 = -4.39150654e-06;
  static final double Q6 = -3.5233877e-06;
  static final double Q7 = 3.43273939e-07;
  static final double Q8 = 2.81022636e-08;
  static final double ROOT_TWO = Math.sqrt(2);

  private ElementaryFunctions() {}

  /** Returns the normal quantile of (1 + x) / 2, given -log(1 - x^2). */
  static double quantile(double x, double log) {
    double w = log - 2.5;
    double series = (((w * Q8 + Q7) * w + Q6) * w + Q5) * w + Q4;
    return x * ROOT_TWO * ((((series * w + Q3) * w + Q2) * w + Q1) * w + Q0);
  }

  /** Returns -log(u), where u in (0, 1] comes from the top 52 bits. */
  static double exponential(long bits) {
    double uniform = 2 - Double.longBitsToDouble((bits >>> 12) | ONE);
    long shifted = Double.doubleToRawLongBits(uniform) + (ONE - ROOT_HALF);
    double halvings = EXPONENT_BIAS - Double.longBitsToDouble((shifted >>> 52) | TWO_TO_52);
    double mantissa = Double.longBitsToDouble((shifted & MANTISSA) + ROOT_HALF);
    double s = (mantissa - 1) / (mantissa + 1);
    double z = s * s;
    double zz = z * z;
    double series = ((zz * L6 + (z * L5 + L4)) * zz + (z * L3 + L2)) * zz + (z * L1 + L0);
    return halvings * LN2 - s * series;
  }

  /** Returns a uniform on [-1/2, 1/2) from the top 52 bits. */
  static double halfTurn(long bits) {
    return Double.longBitsToDouble((bits >>> 12) | ONE) - 1.5;
  }

  /** Returns sin(pi t) for |t| at most 1/2. */
  static double sinPi(double t) {
    double z = t * t;
    double zz = z * z;
    return t * ((((z * S7 + S6) * zz + (z * S5 + S4)) * zz + (z * S3 + S2)) * zz + (z * S1 + S0));
  }

  /** Returns cos(pi t) for |t| at most 1/2. */
  static double cosPi(double t) {
    double z = t * t;
    double zz = z * z;
    return (((z * C7 + C6) * zz + (z * C5 + C4)) * zz + (z * C3 + C2)) * zz + (z * C1 + C0);
  }
}
