package dev.monro.optimize.saa;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.SimulationProblem;
import java.util.List;

/**
 * The method of multipliers (Nocedal and Wright, "Numerical Optimization", section 17.4). Each
 * round minimizes f + sum of (max(0, m + p g)^2 - m^2) / 2p within the bounds, for excesses g, and
 * then sets each multiplier m to max(0, m + p g). The penalty p grows while the violation is slow
 * to fall.
 */
final class AugmentedLagrangian {
  static final int MOST_ROUNDS = 12;

  /** High enough that serving nobody never pays, since costs and excesses are both of order 1. */
  private static final double FIRST_PENALTY = 200;

  private static final double GROWTH = 4;

  /** How near its limit a binding constraint must end. One on means aims this far inside. */
  private static final double TOLERANCE = 1e-4;

  private final SampleProblem sample;
  private final List<Constraint> constraints;
  private final ProjectedBfgs minimizer;
  private double[] multipliers;
  private double[] point;
  private double penalty = FIRST_PENALTY;
  private double residual = Double.POSITIVE_INFINITY;
  private int rounds;

  AugmentedLagrangian(SimulationProblem problem, SampleProblem sample) {
    this.sample = sample;
    this.constraints = problem.constraints().all();
    this.minimizer = new ProjectedBfgs(problem);
    this.multipliers = new double[constraints.size()];
    this.point = sample.start();
  }

  private double[] updated(SampleProblem.Value value) {
    return Vectors.of(
        multipliers.length,
        k ->
            constraints.get(k).isEquality()
                ? multipliers[k] + penalty * value.excess(k)
                : Math.max(
                    0,
                    multipliers[k]
                        + penalty
                            * (value.excess(k) + (constraints.get(k).onMeans() ? TOLERANCE : 0))));
  }

  /** Does one round, and returns its point. */
  double[] round() {
    point =
        minimizer.minimize(
            point,
            trial -> {
              SampleProblem.Value value = sample.at(trial);
              double[] next = updated(value);
              return new ProjectedBfgs.Tangent(
                  trial,
                  value.cost()
                      + (Vectors.dot(next, next) - Vectors.dot(multipliers, multipliers))
                          / (2 * penalty),
                  value.gradient(next));
            });
    double[] next = updated(sample.at(point));
    double before = residual;
    residual = Vectors.largestMagnitude(Vectors.along(next, -1, multipliers)) / penalty;
    multipliers = next;
    penalty *= residual > before / GROWTH ? GROWTH : 1;
    rounds++;
    return point;
  }

  boolean isDone() {
    return residual < TOLERANCE || rounds == MOST_ROUNDS;
  }

  double[] multipliers() {
    return multipliers;
  }
}
