package dev.monro.control.exact;

import dev.monro.math.Vectors;
import dev.monro.method.RunContext;
import org.jspecify.annotations.Nullable;

/**
 * Maximizes total reward. With a discount, the bound is MacQueen's and Porteus's, from the residual
 * of one Bellman pass. Without one, it starts from a policy that ends, takes only strict
 * improvements, and bounds the optimum from below by that policy and from above by a {@link
 * Supersolution}.
 */
final class TotalRewardSolver extends ExactSolver {
  private static final double FORCING = 0.02;

  private static final int MOST_STALLS = 3;

  private final EvaluationDepth approach;
  private final boolean contracts;
  private final ActionElimination elimination;
  private double residual = Double.NaN;
  private double leastResidual = Double.POSITIVE_INFINITY;
  private long iteration;
  private int stalls;

  /** The latest chain, and the actions that it is of. */
  private @Nullable PolicyChain chain;

  private int[] chained = new int[0];

  TotalRewardSolver(
      SparseLaw law, RunContext run, @Nullable Double tolerance, EvaluationDepth approach) {
    super(law, run, tolerance);
    this.approach = approach;
    this.elimination = new ActionElimination(law);
    this.contracts = law.summary.contracts();
  }

  @Override
  public void advance() {
    if (contracts) {
      contract();
    } else {
      improveStrictly();
    }
    iteration++;
  }

  private void contract() {
    double modulus = law.summary.modulus();
    if (iteration == 0 && approach != EvaluationDepth.VALUE_ITERATION) {
      values = elimination.myopic(actions);
    }
    // The myopic policy is too poor to repay a rough evaluation.
    if (approach == EvaluationDepth.POLICY_ITERATION
        || (approach == EvaluationDepth.ADAPTIVE && iteration > 0)) {
      chain = chain == null ? PolicyChain.of(law, actions) : chain.changed(law, chained, actions);
      chained = actions.clone();
      double enough = 0.8 * (1 - modulus) * tolerance(Vectors.largestMagnitude(values));
      values =
          TotalRewardEvaluation.of(
              law,
              chain,
              values,
              approach == EvaluationDepth.ADAPTIVE ? Math.max(enough, FORCING * residual) : 0);
    }
    double before = Vectors.largestMagnitude(values);

    double[] next = new double[law.nodes];
    Pass pass =
        BellmanOperator.total(
            law, elimination, chain, values, actions, LinearSystem.ROUNDING * before, next);
    LawSummary.Extrapolation bounds = law.summary.extrapolate(pass);
    double latest = bounds.residual();
    for (int k = 0; k < law.pairs.deciding(); k++) {
      next[law.pairs.deciding(k)] += bounds.shift();
    }
    values = next;
    law.settle(values);
    double size = Vectors.largestMagnitude(values);
    stalls = pass.changed() == 0 && latest >= leastResidual ? stalls + 1 : 0;
    leastResidual = pass.changed() == 0 ? Math.min(leastResidual, latest) : latest;
    // Once the policy has nearly settled, the next evaluation may as well be the last.
    residual =
        approach == EvaluationDepth.ADAPTIVE
                && chain != null
                && pass.changed() <= law.pairs.deciding() / 1000
            ? 0
            : latest;
    report(
        law.problem.score(values),
        bounds.error(),
        law.summary.rounding(3 * Math.max(size, before)) / bounds.gap(),
        size,
        // One sweep may gain less than rounding hides.
        stalls > MOST_STALLS / (approach == EvaluationDepth.VALUE_ITERATION ? 1 - modulus : 1));
  }

  private void improveStrictly() {
    if (iteration == 0) {
      actions = ProperPolicySearch.find(law);
    }
    chain = approach.evaluatesAt(iteration) || residual == 0 ? PolicyChain.of(law, actions) : null;
    if (chain != null) {
      values = TotalRewardEvaluation.of(law, chain, values, 0);
    }
    double size = Vectors.largestMagnitude(values);
    double[] next = new double[law.nodes];
    Pass pass =
        BellmanOperator.total(
            law, elimination, chain, values, actions, 100 * LinearSystem.ROUNDING * size, next);
    residual = pass.largest() > LinearSystem.ROUNDING * size ? pass.largest() : 0;
    if (chain == null || pass.changed() > 0) {
      values = next;
      report(law.problem.score(values), Double.POSITIVE_INFINITY, 0, size, false);
      return;
    }
    report(
        law.problem.score(values),
        Math.max(
            TotalRewardEvaluation.errorOf(
                law, chain, TotalRewardEvaluation.idleStates(law, chain), values),
            Supersolution.shortfall(law, new EndComponents(law), values, state -> 0)),
        0,
        size,
        true);
  }
}
