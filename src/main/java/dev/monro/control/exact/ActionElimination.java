package dev.monro.control.exact;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;

/**
 * Upper bounds on each pair's worth, as in Hastings's test: a pair cannot have gained more than the
 * largest rise in the values since it was last computed. One whose bound is below the worth of the
 * action that its state holds need not be computed again.
 */
final class ActionElimination {
  /**
   * If more than this share of a block's states have a rival, reading all its rows in order is
   * quicker than picking some.
   */
  private static final double DENSE = 0.7;

  /**
   * The bound of a pair that its state holds. Unlike an infinity, it can be subtracted from itself.
   */
  private static final double HELD = -Double.MAX_VALUE;

  private final SparseLaw law;

  /** Each pair's worth when it was last computed, less the rise until then. */
  private final double[] bounds;

  /** For each state, at least the highest of those but for the action that it holds. */
  private final double[] rivals;

  /** The sum of the largest carried rises, from values of zero. */
  private double rise;

  private double[] before;

  ActionElimination(SparseLaw law) {
    this.law = law;
    this.bounds = new double[law.pairs.count()];
    this.rivals =
        Vectors.of(
            law.pairs.states(),
            state -> law.pairs.actions(state) > 1 ? Double.POSITIVE_INFINITY : HELD);
    this.before = new double[law.nodes];
    law.forEach(
        block ->
            System.arraycopy(block.moments()[0], 0, bounds, block.firstPair(), block.rows().rows));
  }

  /**
   * Returns each state's best reward for one step, and sets its action. Call it before any pass.
   */
  double[] myopic(int[] actions) {
    double[] values = new double[law.nodes];
    for (int k = 0; k < law.pairs.deciding(); k++) {
      int state = law.pairs.deciding(k);
      values[state] = highestBound(state);
      actions[state] = find(state, values[state]) - law.pairs.first(state);
    }
    return values;
  }

  /** Takes the values of the next pass. */
  void raiseBounds(double[] values) {
    double most = law.summary.isUniform() ? Double.NEGATIVE_INFINITY : 0;
    for (int node = 0; node < values.length; node++) {
      most = values[node] - before[node] > most ? values[node] - before[node] : most;
    }
    rise += law.summary.modulus() * most + 1e-12 * (Math.abs(rise) + Math.abs(most));
    before = values.clone();
  }

  /**
   * Raises {@code best} from the worth of each state's action to that of its best, which it then
   * holds if the gain is above the margin.
   */
  void improve(LawBlock block, double[] values, double margin, int[] actions, double[] best) {
    int[] states = new int[block.to() - block.from()];
    int count = uneliminated(block, best, states);
    if (count > DENSE * (block.to() - block.from())) {
      for (int row = 0; row < block.rows().rows; row++) {
        bounds[block.firstPair() + row] = block.worth(row, values) - rise;
      }
    } else {
      refresh(block, states, count, values, best);
    }
    for (int k = 0; k < count; k++) {
      int state = states[k];
      int first = law.pairs.first(state);
      double held = best[state];
      bounds[first + actions[state]] = HELD;
      rivals[state] = highestBound(state);
      if (rivals[state] > held - rise) {
        int pair = find(state, rivals[state]);
        best[state] = Math.max(held, block.worth(pair - block.firstPair(), values));
        if (best[state] > held + margin) {
          bounds[first + actions[state]] = held - rise;
          bounds[pair] = HELD;
          actions[state] = pair - first;
          rivals[state] = highestBound(state);
        }
      }
    }
  }

  /** Lists the states of a block that have a rival, and returns how many there are. */
  private int uneliminated(LawBlock block, double[] held, int[] states) {
    int count = 0;
    for (int state = block.from(); state < block.to(); state++) {
      states[count] = state;
      count += Scalars.exceeds(rivals[state], held[state] - rise);
    }
    return count;
  }

  /** Computes again the rows whose bounds are above the worth that their states hold. */
  private void refresh(
      LawBlock block, int[] states, int uneliminated, double[] values, double[] held) {
    int[] rows = new int[block.rows().rows + 1];
    int count = 0;
    for (int k = 0; k < uneliminated; k++) {
      int state = states[k];
      for (int pair = law.pairs.first(state); pair < law.pairs.first(state + 1); pair++) {
        rows[count] = pair - block.firstPair();
        count += Scalars.exceeds(bounds[pair], held[state] - rise);
      }
    }
    for (int k = 0; k < count; k++) {
      block.prefetch(rows, k, count);
      bounds[block.firstPair() + rows[k]] = block.worth(rows[k], values) - rise;
    }
  }

  /** Returns the highest bound among a state's pairs. */
  private double highestBound(int state) {
    double highest = HELD;
    for (int pair = law.pairs.first(state); pair < law.pairs.first(state + 1); pair++) {
      highest = Math.max(highest, bounds[pair]);
    }
    return highest;
  }

  /** Returns the first of a state's pairs that has its highest bound. */
  private int find(int state, double highest) {
    int pair = law.pairs.first(state);
    while (bounds[pair] < highest && pair + 1 < law.pairs.first(state + 1)) {
      pair++;
    }
    return pair;
  }
}
