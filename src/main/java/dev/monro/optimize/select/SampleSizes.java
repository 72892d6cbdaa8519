package dev.monro.optimize.select;

import java.util.stream.IntStream;

/**
 * The numbers of observations at which a candidate is looked at: 2, 3, 4, 5, 7, 10, 14, 20 and so
 * on, each about 1.4 times the last. They are fixed in advance, so the risk of a wrong look can be
 * shared among them.
 */
final class SampleSizes {
  /** The level of 10 observations, at which a selection begins if it can afford to. */
  static final int USUAL_FIRST = 6;

  private static final int[] SIZES =
      IntStream.range(0, 40)
          .map(
              level ->
                  level == 0
                      ? 0
                      : (int) Math.round(10 * StrictMath.pow(2, (level - USUAL_FIRST) / 2.0)))
          .toArray();
  static final int TOP = SIZES.length - 1;

  private SampleSizes() {}

  static int size(int level) {
    return SIZES[level];
  }

  /**
   * Returns a level's share of the risk. The shares sum to less than 1: a tenth below the usual
   * first level, and then a telescoping series.
   */
  static double share(int level) {
    int step = level - USUAL_FIRST;
    return step < 0 ? 0.1 / (USUAL_FIRST - 1) : 0.9 * 6 / ((step + 6.0) * (step + 7));
  }
}
