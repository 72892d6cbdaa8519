package dev.monro.optimize.staffing;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A bound on a sum over cells, whose terms depend on the people on duty. The sum is in units of
 * about 1.
 *
 * @param terms for each cell, by its people; the last entry holds for more too. Empty for a cell
 *     that takes no part
 * @param price if above 0, it is no limit but a preference: its excess costs so much, and may stand
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Limit(double[][] terms, double most, double price) {
  Limit(double[][] terms, double most) {
    this(terms, most, 0);
  }

  /** Returns the limit that each cell has so many people. */
  static Limit covering(int[] needs) {
    // A power of two keeps the sums exact, so that a cover is known for one.
    double unit = Integer.highestOneBit(Arrays.stream(needs).sum() + 1);
    return new Limit(
        Arrays.stream(needs)
            .mapToObj(
                need -> Vectors.of(need == 0 ? 0 : need + 1, people -> (need - people) / unit))
            .toArray(double[][]::new),
        0);
  }

  /** Returns the same limit on one cell alone, which then has a price of its own. */
  Limit within(int cell) {
    return new Limit(
        IntStream.range(0, terms.length)
            .mapToObj(own -> own == cell ? terms[own] : new double[0])
            .toArray(double[][]::new),
        most);
  }

  static double term(double[] terms, int people) {
    return terms[Math.min(people, terms.length - 1)];
  }

  double excess(int[] onDuty) {
    return IntStream.range(0, onDuty.length)
            .mapToDouble(cell -> terms[cell].length == 0 ? 0 : term(terms[cell], onDuty[cell]))
            .sum()
        - most;
  }
}
