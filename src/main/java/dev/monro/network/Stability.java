package dev.monro.network;

import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.optim.linear.LinearConstraint;
import org.apache.commons.math3.optim.linear.LinearConstraintSet;
import org.apache.commons.math3.optim.linear.LinearObjectiveFunction;
import org.apache.commons.math3.optim.linear.Relationship;
import org.apache.commons.math3.optim.linear.SimplexSolver;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;

/** The constant control under which the slowest workload drains fastest, by linear programming. */
final class Stability {
  private Stability() {}

  /** Takes the workloads, and the variance by which each one's speed is measured. */
  static double[] safestControl(Dynamics workloads, double[] variances, Costs costs) {
    int size = workloads.controls();
    List<LinearConstraint> limits = new ArrayList<>();
    for (int i = 0; i < variances.length; i++) {
      double[] row = Arrays.copyOf(workloads.control()[i], size + 1);
      row[size] = -Math.sqrt(variances[i]);
      double scale = Vectors.largestMagnitude(row);
      limits.add(
          new LinearConstraint(
              Vectors.times(1 / scale, row), Relationship.GEQ, workloads.inflow()[i] / scale));
    }
    for (int k = 0; k <= size; k++) {
      double[] unit = Vectors.with(new double[size + 1], k, 1);
      if (k == size || Double.isFinite(costs.upper()[k])) {
        limits.add(new LinearConstraint(unit, Relationship.LEQ, k == size ? 1 : costs.upper()[k]));
      }
      if (k < size && Double.isFinite(costs.lower()[k])) {
        limits.add(new LinearConstraint(unit, Relationship.GEQ, costs.lower()[k]));
      }
    }
    double[] found =
        new SimplexSolver(1e-10, 10, 1e-14)
            .optimize(
                new LinearObjectiveFunction(Vectors.with(new double[size + 1], size, 1), 0),
                new LinearConstraintSet(limits),
                GoalType.MAXIMIZE)
            .getPoint();
    return Vectors.of(size, k -> costs.clamp(k, found[k]));
  }

  /** Returns the buffers whose workload does not drain under a control. */
  static IntStream overloaded(Dynamics workloads, double[] control) {
    return IntStream.range(0, workloads.buffers())
        .filter(i -> workloads.drift(i, control) >= -1e-10 * Math.abs(workloads.inflow()[i]));
  }
}
