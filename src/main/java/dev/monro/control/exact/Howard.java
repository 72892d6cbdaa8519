package dev.monro.control.exact;

import dev.monro.math.Vectors;
import java.util.Arrays;

/**
 * One step of Howard's policy iteration for a long-run ratio, with any number of recurrent classes.
 *
 * @param chain that of the policy before the step
 * @param gains its gain from each state
 * @param pass by Odoni's bounds, the best gain lies between its residuals, unless the gains differ
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Howard(
    LongRun chain, double[] gains, double[] bias, boolean gainsDiffer, Bellman.Pass pass) {
  private static final int MOST_STEPS = 10_000;

  /** Evaluates the policy, and improves its actions in place. */
  static Howard step(Law law, Bellman.Ratio ratio, int[] actions) {
    Law.Chain policy = law.chain(actions);
    LongRun chain = new LongRun(policy);
    double[] rewards = Vectors.of(law.nodes, node -> ratio.reward().at(policy.moments(), node));
    double[] times = Vectors.of(law.nodes, node -> ratio.time().at(policy.moments(), node));
    double[] gains = chain.gains(node -> rewards[node], node -> times[node]);
    double[] bias = chain.bias(node -> rewards[node] - gains[node] * times[node]);
    java.util.DoubleSummaryStatistics range = Arrays.stream(gains).summaryStatistics();
    boolean differ = range.getMax() - range.getMin() > 1e-10 * Vectors.largestMagnitude(gains);
    double margin =
        1e-12
            * (Vectors.largestMagnitude(bias) + Vectors.largestMagnitude(rewards))
            / Arrays.stream(times).average().orElseThrow();
    return new Howard(
        chain,
        gains,
        bias,
        differ,
        Bellman.rate(
            law, ratio, differ ? gains : null, bias, actions, margin, new double[law.nodes]));
  }

  /** Steps until the policy is stable. */
  static Howard solve(Law law, Bellman.Ratio ratio, int[] actions) {
    Howard step = step(law, ratio, actions);
    for (int k = 0; step.pass.changed() > 0 && k < MOST_STEPS; k++) {
      step = step(law, ratio, actions);
    }
    return step;
  }
}
