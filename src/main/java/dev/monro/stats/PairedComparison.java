package dev.monro.stats;

import java.util.function.IntToDoubleFunction;

/**
 * One series less another, on common random numbers.
 *
 * @param jump the size of a difference that these seeds may not have shown; see {@link MeanBound}
 */
public record PairedComparison(MeanBound difference, double jump) {
  /** Differences are equal if they agree to this share of the values, as single precision does. */
  private static final double ROUNDING = 1e-6;

  private static final int FEW_PARTINGS = 10;

  /**
   * Two series whose difference is mostly the same, such as the costs of two stocks that seldom run
   * out, may part on a rare seed. Until they have parted on more than a few, they may do so by as
   * much as their values vary.
   *
   * @param sign by which each difference is multiplied
   * @param ifConstant the jump to allow for if neither varied
   */
  public static PairedComparison of(
      int seeds,
      IntToDoubleFunction first,
      IntToDoubleFunction second,
      double sign,
      double ifConstant) {
    IntToDoubleFunction differences =
        seed -> sign * (first.applyAsDouble(seed) - second.applyAsDouble(seed));
    MeanBound difference = MeanBound.of(seeds, differences);
    MeanBound one = MeanBound.of(seeds, first);
    MeanBound two = MeanBound.of(seeds, second);
    double range = Math.max(difference.range(), Math.max(one.range(), two.range()));
    if (one.tied() || two.tied()) {
      return new PairedComparison(difference, range > 0 ? range : ifConstant);
    }
    int parted =
        difference.count()
            - mostlyEqual(seeds, differences, ROUNDING * (Math.abs(one.mean()) + range));
    return new PairedComparison(
        difference,
        2 * parted >= difference.count() ? 0 : parted < FEW_PARTINGS ? range : difference.range());
  }

  /**
   * Counts the values that equal the majority's, if there is one (Boyer and Moore's vote). NaNs are
   * left out.
   */
  private static int mostlyEqual(int length, IntToDoubleFunction series, double within) {
    double usual = Double.NaN;
    int votes = 0;
    for (int k = 0; k < length; k++) {
      double value = series.applyAsDouble(k);
      if (!Double.isNaN(value)) {
        usual = votes == 0 ? value : usual;
        votes += Math.abs(value - usual) <= within ? 1 : -1;
      }
    }
    int equal = 0;
    for (int k = 0; k < length; k++) {
      equal += Math.abs(series.applyAsDouble(k) - usual) <= within ? 1 : 0;
    }
    return equal;
  }

  public Interval interval() {
    return difference.interval(jump);
  }
}
