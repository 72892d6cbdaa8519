package dev.monro.control.exact;

import dev.monro.control.StateActionPairs;
import java.io.Serializable;

/**
 * The rows of a law for the pairs of the states {@code from} to {@code to}.
 *
 * @param moments the expected reward of each row; under a long-run criterion, all of {@link
 *     RewardMoments}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record LawBlock(
    int from, int to, int firstPair, SparseMatrix rows, double[][] moments, LawSummary summary)
    implements Serializable {
  private static final int AHEAD = 128;

  /** Returns a row's reward plus its carried value. */
  double worth(int row, double[] values) {
    return moments[0][row] + rows.dot(row, values);
  }

  /**
   * Call it before reading the k-th of some scattered rows. Now and then it touches all the next
   * ones, so that their waits for memory overlap.
   */
  void prefetch(int[] scattered, int k, int count) {
    if (k % AHEAD == 0) {
      rows.touch(scattered, k, Math.min(count, k + AHEAD), moments[0]);
    }
  }

  /** Returns the row of each state's action; any row for a state without one. */
  int[] rowsOf(StateActionPairs pairs, int[] actions) {
    int[] chosen = new int[to - from];
    for (int state = from; state < to; state++) {
      chosen[state - from] =
          pairs.actions(state) == 0 ? 0 : pairs.first(state) + actions[state] - firstPair;
    }
    return chosen;
  }
}
