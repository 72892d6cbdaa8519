package dev.monro.experiment;

import java.util.stream.IntStream;

/** What to say of a simulator that misuses its seed, under {@code check} and {@code run} alike. */
public final class SeedWarnings {
  public static final String TWO_VALUES =
      "Warning: one seed gave two values at the same point. If the simulator keeps state between"
          + " calls, such as a list that is never cleared, the answer is wrong. Otherwise take all"
          + " randomness from the seed, so that runs repeat and need a smaller budget.";

  public static final String ONE_VALUE =
      "Warning: every seed gave the same value. If the simulator is random, it ignores its seed and"
          + " is tuned to a single run: take the seed as an argument, and draw from it. Or its"
          + " outcomes differ too rarely to have shown.";

  /** So few seeds may well agree by chance. */
  public static final int FEW = 4;

  private SeedWarnings() {}

  /** Returns whether two observations differ by no more than the order of a sum could explain. */
  public static boolean agree(double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .noneMatch(i -> Math.abs(one[i] - other[i]) > 1e-9 * Math.abs(one[i]));
  }
}
