package dev.monro.control.exact;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;

/**
 * Bounds the error of a policy's gains where Odoni's bounds over all states do not meet. Only the
 * states in which the process can stay decide a long run, so the bounds are taken over each end
 * component, and then carried back to the states that lead there.
 */
final class GainBound {
  private GainBound() {}

  static double of(SparseLaw law, HowardStep step, int[] actions) {
    EndComponents components = new EndComponents(law);
    double[] gains = step.gains();
    double[] bias = step.bias();
    double[] sizes = Vectors.of(bias.length, node -> Math.abs(bias[node]));
    BitSet recurrent = step.chain().recurrent();
    double[] staying =
        Vectors.of(
            law.pairs.states(),
            state -> law.pairs.actions(state) == 0 ? 0 : Double.NEGATIVE_INFINITY);
    // How far each recurrent state's own rate may lie from its gain.
    double[] doubts = new double[staying.length];
    law.forEachPair(
        (state, pair, block, row) -> {
          double time = block.moments()[1][row];
          double rate = (block.worth(row, bias) - bias[state]) / time;
          double rounding =
              law.summary.rounding(
                      2 * Math.abs(block.moments()[0][row])
                          + block.rows().dot(row, sizes)
                          + sizes[state])
                  / time;
          if (components.internal.get(pair)) {
            staying[state] = Math.max(staying[state], rate + rounding);
          }
          if (pair == law.pairs.first(state) + actions[state] && recurrent.get(state)) {
            doubts[state] = Math.abs(rate - gains[state]) + rounding;
          }
        });
    DoubleSummaryStatistics range = Arrays.stream(gains).summaryStatistics();
    double doubt = Vectors.largestMagnitude(doubts);
    double overall =
        Math.max(
            Arrays.stream(staying).max().orElseThrow() - range.getMin(),
            range.getMax() - range.getMin() + doubt);
    if (range.getMax() == range.getMin() && !step.gainsDiffer()) {
      return overall;
    }
    SparseMatrix chain = PolicyChain.of(law, actions).matrix();
    double[] settled = Vectors.of(gains.length, node -> recurrent.get(node) ? gains[node] : 0);
    double absorption =
        LinearSystem.undiscounted(chain.without(recurrent))
            .errorOf(
                gains,
                Vectors.of(gains.length, node -> chain.dot(node, settled)),
                law.summary.rounding(2 * Vectors.largestMagnitude(gains)),
                law.summary.relativeRounding());
    return Math.min(
        overall,
        Math.max(
            doubt + absorption,
            Supersolution.shortfall(law, components, gains, state -> staying[state])));
  }
}
