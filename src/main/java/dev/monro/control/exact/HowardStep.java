package dev.monro.control.exact;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * One step of Howard's policy iteration for a long-run ratio, with any number of recurrent classes.
 *
 * @param chain that of the policy before the step
 * @param gains its gain from each state
 * @param pass by Odoni's bounds, the best gain lies between its residuals, unless the gains differ
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record HowardStep(
    StationaryAnalysis chain, double[] gains, double[] bias, boolean gainsDiffer, Pass pass) {
  static final int MOST_STEPS = 2000;
  private static final double LEAK = 1e-8;

  /** Evaluates the policy, and improves its actions in place. */
  static HowardStep step(SparseLaw law, BellmanOperator.Ratio ratio, int[] actions) {
    PolicyChain policy = PolicyChain.of(law, actions);
    StationaryAnalysis chain = new StationaryAnalysis(policy);
    double[] rewards = Vectors.of(law.nodes, node -> ratio.reward().at(policy.moments(), node));
    double[] times = Vectors.of(law.nodes, node -> ratio.time().at(policy.moments(), node));
    double[] gains = chain.gains(node -> rewards[node], node -> times[node]);
    double[] bias = chain.bias(node -> rewards[node] - gains[node] * times[node]);
    DoubleSummaryStatistics range = Arrays.stream(gains).summaryStatistics();
    boolean differ = range.getMax() - range.getMin() > 1e-10 * Vectors.largestMagnitude(gains);
    double size = Vectors.largestMagnitude(rewards);
    double meanTime = Arrays.stream(times).average().orElseThrow();
    if (!(Vectors.largestMagnitude(bias) <= size / LEAK)) {
      bias = discounted(policy.matrix(), rewards, times, LEAK / meanTime);
      differ = false;
    }
    double margin = 1e-13 * (Vectors.largestMagnitude(bias) + 10 * size) / meanTime;
    return new HowardStep(
        chain,
        gains,
        bias,
        differ,
        BellmanOperator.rate(
            law, ratio, differ ? gains : null, bias, actions, margin, new double[law.nodes]));
  }

  /**
   * A policy may leave part of the model only once in an astronomical time, and its bias is then
   * too large to compare actions by. Values at a vanishing discount rate stay in range, and lead
   * out of such traps.
   */
  private static double[] discounted(
      SparseMatrix chain, double[] rewards, double[] times, double rate) {
    SparseMatrix.Builder leaking = new SparseMatrix.Builder(chain.rows, chain.entries());
    for (int node = 0; node < chain.rows; node++) {
      leaking.add(chain, node, 1 / (1 + rate * times[node]));
      leaking.endRow();
    }
    LinearSystem system = new LinearSystem(leaking.build());
    double gain = rate * Arrays.stream(system.solve(rewards)).max().orElseThrow();
    return system.solve(
        Vectors.of(
            chain.rows, node -> (rewards[node] - gain * times[node]) / (1 + rate * times[node])));
  }

  /** Steps until the policy is stable. */
  static HowardStep solve(SparseLaw law, BellmanOperator.Ratio ratio, int[] actions) {
    HowardStep step = step(law, ratio, actions);
    for (int k = 0; step.pass.changed() > 0 && k < MOST_STEPS; k++) {
      step = step(law, ratio, actions);
    }
    return step;
  }
}
