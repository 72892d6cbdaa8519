package dev.monro.control.exact;

import dev.monro.math.Vectors;
import dev.monro.method.RunContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Solves a finite horizon from its last step to its first, in one iteration. */
final class BackwardInduction extends ExactSolver {
  BackwardInduction(SparseLaw law, RunContext run, @Nullable Double tolerance) {
    super(law, run, tolerance);
  }

  @Override
  public void advance() {
    int states = law.pairs.states();
    int horizon = law.problem.criterion().epochs();
    double largest = Vectors.largestMagnitude(atHorizon(law));
    int[] best = new int[states];
    values = atHorizon(law);
    ActionElimination elimination = new ActionElimination(law);
    for (int time = horizon - 1; time >= 0; time--) {

      double[] earlier = new double[law.nodes];
      BellmanOperator.total(law, elimination, null, values, best, 0, earlier);
      System.arraycopy(best, 0, actions, time * states, states);
      values = earlier;
      largest = Math.max(largest, Vectors.largestMagnitude(values));
    }
    report(
        law.problem.score(values), 0, horizon * law.summary.rounding(3 * largest), largest, true);
  }

  /** Returns the values, at the first step, of a policy with an action for each step and state. */
  static double[] values(SparseLaw law, int[] actions) {
    int states = law.pairs.states();
    double[] values = atHorizon(law);
    for (int time = actions.length / states - 1; time >= 0; time--) {
      int[] own = Arrays.copyOfRange(actions, time * states, (time + 1) * states);
      values = PolicyChain.of(law, own).before(law, values);
    }
    return values;
  }

  static double[] atHorizon(SparseLaw law) {
    return Vectors.of(
        law.nodes,
        node ->
            node < law.pairs.states() && law.pairs.actions(node) > 0
                ? law.problem.sign() * law.problem.conditions().terminalReward(node) + 0.0
                : 0);
  }
}
