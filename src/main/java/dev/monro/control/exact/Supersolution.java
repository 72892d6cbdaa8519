package dev.monro.control.exact;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Bounds from above what any policy can reach without a discount. A residual alone bounds nothing
 * there, since a tiny gain may be collected for an astronomical time (Haddad and Monmege,
 * "Reachability in MDPs: Refining Convergence of Value Iteration").
 *
 * <p>Any U with r + P U at most U, rounding included, is such a bound, if it is level on each end
 * component and at least what staying there is worth. This raises the given values by D to make
 * one: D is the most residual that a policy can collect, found by policy iteration.
 */
final class Supersolution {
  private static final int MOST_STEPS = 100;
  private static final int STOP = -1;
  private final SparseLaw law;
  private final EndComponents components;

  /** Each pair's residual, rounded up. */
  private final double[] residuals;

  /** Collected on top of each residual, so that the rounding of D cannot hide the inequality. */
  private final double slack;

  /** For each leader, the pair by which its component is left, and that pair's state. */
  private final int[] chosen;

  private final int[] owners;
  private double[] raise;

  private Supersolution(
      SparseLaw law, EndComponents components, double[] level, double rewardShare) {
    this.law = law;
    this.components = components;
    this.residuals = new double[law.pairs.count()];
    this.chosen = new int[law.pairs.states()];
    this.owners = IntStream.range(0, chosen.length).toArray();
    this.raise = new double[law.nodes];
    Arrays.fill(chosen, STOP);
    double size = 2 * Vectors.largestMagnitude(level);
    this.slack = law.summary.rounding(size);
    law.forEachPair(
        (state, pair, block, row) -> {
          double reward = rewardShare * block.moments()[0][row];
          residuals[pair] =
              reward
                  + block.rows().dot(row, level)
                  - level[state]
                  + law.summary.rounding(Math.abs(reward) + size);
        });
  }

  /**
   * Returns the most by which the optimum can exceed some totals, or under a long-run criterion
   * some gains; infinite if no bound was found.
   *
   * @param staying for a state, at least what its internal pairs are worth for ever
   */
  static double shortfall(
      SparseLaw law, EndComponents components, double[] values, IntToDoubleFunction staying) {
    int states = law.pairs.states();
    double[] level = values.clone();
    for (int state = 0; state < states; state++) {
      int leader = components.leader(state);
      boolean stays =
          IntStream.range(law.pairs.first(state), law.pairs.first(state + 1))
              .anyMatch(components.internal::get);
      level[leader] =
          Math.max(
              level[leader],
              stays ? Math.max(values[state], staying.applyAsDouble(state)) : values[state]);
    }
    for (int state = 0; state < states; state++) {
      level[state] = level[components.leader(state)];
    }
    law.settle(level);
    Supersolution search =
        new Supersolution(law, components, level, law.problem.criterion().isLongRun() ? 0 : 1);
    for (int step = 0; step < MOST_STEPS && Vectors.allFinite(search.raise); step++) {
      int[] before = search.chosen.clone();
      if (search.holds()) {
        return IntStream.range(0, states)
            .mapToDouble(state -> level[state] - values[state] + search.raise[state])
            .max()
            .orElseThrow();
      }
      if (Arrays.equals(before, search.chosen)) {
        break;
      }
      search.evaluate();
    }
    return Double.POSITIVE_INFINITY;
  }

  /** Returns whether every pair meets the inequality; where one does not, the worst is chosen. */
  private boolean holds() {
    double rounding = 2 * law.summary.relativeRounding() * Vectors.largestMagnitude(raise);
    double[] worst = new double[chosen.length];
    law.forEachPair(
        (state, pair, block, row) -> {
          int leader = components.leader(state);
          double excess = residuals[pair] + block.rows().dot(row, raise) + rounding - raise[state];
          if (!components.internal.get(pair) && excess > worst[leader]) {
            worst[leader] = excess;
            chosen[leader] = pair;
            owners[leader] = state;
          }
        });
    return Vectors.largestMagnitude(worst) == 0;
  }

  private void evaluate() {
    SparseMatrix.Builder chain = new SparseMatrix.Builder(law.nodes, law.entriesOfAPolicy());
    double[] rewards = new double[law.nodes];
    law.forEachState(
        false,
        (block, state) -> {
          int leader = components.leader(state);
          if (owners[leader] != state) {
            chain.add(owners[leader], 1);
          } else if (chosen[leader] != STOP) {
            chain.add(block.rows(), chosen[leader] - block.firstPair(), 1);
            rewards[state] = residuals[chosen[leader]] + slack;
          }
          chain.endRow();
        });
    chain.addRows(law.postDecisionStates);
    double[] found = LinearSystem.undiscounted(chain.build()).solve(rewards, raise, slack / 4);
    raise =
        Vectors.of(
            law.nodes,
            node -> node < chosen.length ? Math.max(0, found[owners[components.leader(node)]]) : 0);
    law.settle(raise);
  }
}
