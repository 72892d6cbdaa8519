package dev.monro.control.exact;

import dev.monro.control.QuadraticReward;
import dev.monro.math.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The Bellman operators of a law. An action is replaced only by one that is better by more than a
 * margin.
 */
final class BellmanOperator {
  private BellmanOperator() {}

  /** Tallies a pass. */
  static final class Tally {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    int changed;

    void add(double residual, boolean changes) {
      least = Math.min(least, residual);
      most = Math.max(most, residual);
      changed += changes ? 1 : 0;
    }

    Pass pass() {
      return new Pass(least, most, changed);
    }
  }

  /**
   * Sets {@code next} to the best of reward plus carried value, and the actions to those that reach
   * it.
   *
   * @param chain that of the actions, if it is at hand: it is far quicker to read than their
   *     scattered rows
   */
  static Pass total(
      SparseLaw law,
      ActionElimination elimination,
      @Nullable PolicyChain chain,
      double[] values,
      int[] actions,
      double margin,
      double[] next) {
    law.settle(values);
    elimination.raiseBounds(values);
    return Pass.of(
        law.map(
            block -> {
              int[] held = Arrays.copyOfRange(actions, block.from(), block.to());
              if (chain != null) {
                for (int state = block.from(); state < block.to(); state++) {
                  next[state] = chain.worth(state, values);
                }
              } else {
                int[] rows = block.rowsOf(law.pairs, actions);
                for (int k = 0; k < rows.length; k++) {
                  block.prefetch(rows, k, rows.length);
                  next[block.from() + k] =
                      law.pairs.actions(block.from() + k) == 0 ? 0 : block.worth(rows[k], values);
                }
              }
              elimination.improve(block, values, margin, actions, next);
              Tally tally = new Tally();
              for (int state = block.from(); state < block.to(); state++) {
                if (law.pairs.actions(state) > 0) {
                  tally.add(
                      next[state] - values[state], actions[state] != held[state - block.from()]);
                }
              }
              return tally.pass();
            }));
  }

  /** A reward and a time for each row of a block or a chain, from its moments. */
  record Ratio(QuadraticReward reward, QuadraticReward time) {
    static Ratio perTime(QuadraticReward reward) {
      return new Ratio(reward, new QuadraticReward(0, 0, 1, 0, 0, 0));
    }

    /** Returns the rate of a process that has ended, and so waits and earns nothing. */
    double whileEnded() {
      return reward.of(0, 1) / time.of(0, 1);
    }
  }

  /**
   * Sets {@code rates} to each state's best of (reward + next bias - bias) / time. If there are
   * gains, by state, only the actions that lead to the highest gain compete.
   */
  static Pass rate(
      SparseLaw law,
      Ratio ratio,
      double @Nullable [] gains,
      double[] bias,
      int[] actions,
      double margin,
      double[] rates) {
    double tie = gains == null ? 0 : 1e-10 * Vectors.largestMagnitude(gains);
    return Pass.of(
        law.map(
            block -> {
              Tally tally = new Tally();
              for (int state = block.from(); state < block.to(); state++) {
                int first = law.pairs.first(state) - block.firstPair();
                int count = law.pairs.actions(state);
                double highest = Double.NEGATIVE_INFINITY;
                for (int action = 0; gains != null && action < count; action++) {
                  highest = Math.max(highest, block.rows().dot(first + action, gains));
                }
                double best = count == 0 ? ratio.whileEnded() : Double.NEGATIVE_INFINITY;
                double held = Double.NEGATIVE_INFINITY;
                int choice = 0;
                for (int action = 0; action < count; action++) {
                  int row = first + action;
                  if (gains != null && block.rows().dot(row, gains) < highest - tie) {
                    continue;
                  }
                  double rate =
                      (ratio.reward.at(block.moments(), row)
                              + block.rows().dot(row, bias)
                              - bias[state])
                          / ratio.time.at(block.moments(), row);
                  held = action == actions[state] ? rate : held;
                  if (rate > best) {
                    best = rate;
                    choice = action;
                  }
                }
                rates[state] = best;
                choice = best > held + margin ? choice : actions[state];
                tally.add(best, choice != actions[state]);
                actions[state] = choice;
              }
              return tally.pass();
            }));
  }
}
