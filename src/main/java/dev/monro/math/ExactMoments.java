package dev.monro.math;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;

/**
 * The count, sum and sum of squares of some numbers, without rounding. So parts merge to the same
 * bits in any order and any grouping, and the variance suffers no cancellation.
 */
public final class ExactMoments implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MANTISSA_BITS = 52;

  private long count;

  /** The sum is in units of 2 to this power, and the sum of squares in the square of that unit. */
  private int exponent;

  private BigInteger sum = BigInteger.ZERO;
  private BigInteger squares = BigInteger.ZERO;

  /** The sum of the values that are not finite. */
  private double rest;

  public void add(double value) {
    count++;
    if (!Double.isFinite(value)) {
      rest += value;
    } else if (value != 0) {
      int unit = Math.getExponent(value) - MANTISSA_BITS;
      BigInteger whole = BigInteger.valueOf((long) Math.scalb(value, -unit));
      add(whole, whole.multiply(whole), unit);
    }
  }

  public void merge(ExactMoments other) {
    count += other.count;
    rest += other.rest;
    add(other.sum, other.squares, other.exponent);
  }

  private void add(BigInteger moreSum, BigInteger moreSquares, int unit) {
    int least = Math.min(exponent, unit);
    sum = sum.shiftLeft(exponent - least).add(moreSum.shiftLeft(unit - least));
    squares =
        squares.shiftLeft(2 * (exponent - least)).add(moreSquares.shiftLeft(2 * (unit - least)));
    exponent = least;
  }

  public long count() {
    return count;
  }

  /** Returns the mean; NaN of nothing. */
  public double mean() {
    return count == 0
        ? Double.NaN
        : rest != 0
            ? rest
            : quotient(sum, BigInteger.valueOf(count).shiftLeft(-exponent)).doubleValue();
  }

  /** Returns the standard error of the mean; NaN of fewer than two. */
  public double standardError() {
    if (count < 2 || rest != 0) {
      return Double.NaN;
    }
    BigInteger n = BigInteger.valueOf(count);
    return quotient(
            squares.multiply(n).subtract(sum.pow(2)),
            n.pow(2).multiply(BigInteger.valueOf(count - 1)).shiftLeft(-2 * exponent))
        .sqrt(MathContext.DECIMAL128)
        .doubleValue();
  }

  private static BigDecimal quotient(BigInteger above, BigInteger below) {
    return new BigDecimal(above).divide(new BigDecimal(below), MathContext.DECIMAL128);
  }
}
