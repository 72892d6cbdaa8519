package dev.monro.control.exact;

import dev.monro.control.QuadraticReward;
import dev.monro.math.Vectors;
import dev.monro.method.RunContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Maximizes reward per unit of time. Value iteration is relative, on Schweitzer's transformation,
 * which removes periods and unequal times; now and then it evaluates its policy, since its bounds
 * never meet if gains differ by state.
 */
final class AverageRewardSolver extends ExactSolver {
  private static final BellmanOperator.Ratio RATIO =
      BellmanOperator.Ratio.perTime(QuadraticReward.PLAIN);

  /** The share of the shortest time by which a sweep steps. Below 1, it removes periods. */
  static final double DAMPING = 0.75;

  private final EvaluationDepth approach;
  private final double shortest;

  /** The size of the rewards that the latest pass chose, per unit of time. */
  private double size;

  private long iteration;
  private int steps;

  AverageRewardSolver(
      SparseLaw law, RunContext run, @Nullable Double tolerance, EvaluationDepth approach) {
    super(law, run, tolerance);
    this.approach = approach;
    this.shortest = law.summary.shortest();
  }

  @Override
  public void advance() {
    if (approach.evaluatesAt(iteration++)) {
      HowardStep step = HowardStep.step(law, RATIO, actions);
      boolean stable = step.pass().changed() == 0;
      if (stable || approach != EvaluationDepth.VALUE_ITERATION) {
        values = step.bias();
        double[] gains = step.gains();
        double error =
            step.gainsDiffer()
                ? Double.POSITIVE_INFINITY
                : Math.max(
                    step.pass().most() - Arrays.stream(gains).min().orElseThrow(),
                    Arrays.stream(gains).max().orElseThrow() - step.pass().least());
        double rounding = measure(step.pass());
        if (stable && error + rounding > tolerance(size)) {
          error = Math.min(error + rounding, GainBound.of(law, step, actions));
          rounding = 0;
        }
        // A policy that can still improve may also lose a huge bias, and with it the rounding.
        report(
            law.problem.score(gains),
            stable ? error : error + rounding,
            stable ? rounding : 0,
            size,
            stable || ++steps > HowardStep.MOST_STEPS);
        return;
      }
    }
    double[] rates = new double[law.nodes];
    Pass pass = BellmanOperator.rate(law, RATIO, null, values, actions, 1e-12 * size, rates);
    double gain = (pass.least() + pass.most()) / 2;
    double rounding = measure(pass);
    for (int state = 0; state < rates.length; state++) {
      values[state] += DAMPING * shortest * (rates[state] - rates[0]);
    }
    report(gain, pass.most() - gain, rounding, size, false);
  }

  /** Notes the size of a pass's rewards, and returns its rounding error. */
  private double measure(Pass pass) {
    double largest = Vectors.largestMagnitude(values);
    size = law.summary.fastestChosen(pass, largest);
    return law.summary.rateRounding(pass, largest);
  }
}
