package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.SimulationProblem;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One step of {@link NewtonSearch}: tries the model's step, in a smaller box if it fails, and in a
 * larger one while that pays.
 */
final class StepSearch {
  private static final int MOST_TRIALS = 6;
  private static final double BETTER_THAN_MODEL = 1.1;

  private final SimulationProblem problem;
  private final List<Axis> axes;

  StepSearch(SimulationProblem problem, List<Axis> axes) {
    this.problem = problem;
    this.axes = axes;
  }

  /**
   * Returns the new mean of the Newton points.
   *
   * @param gain the weight of this step's Newton point in that mean
   * @param noiseMargin the change in cost that noise could explain
   * @param trials how many points the budget can pay for
   * @param change gives a point's cost less the present one's, on the seeds of the model
   */
  double[] next(
      double[] from,
      Quadratic model,
      double gain,
      double noiseMargin,
      long trials,
      ToDoubleFunction<double[]> change) {
    double[] x = problem.feasible(from);
    double[] mean = from;
    double reached = 0;
    boolean shrunk = false;
    double stretch = 1;
    for (int trial = 0; trial < Math.min(MOST_TRIALS, trials); trial++) {
      double[] step =
          model
              .stretched(stretch)
              .minimum(
                  Vectors.of(x.length, i -> reach(i, x, -1)),
                  Vectors.of(x.length, i -> reach(i, x, 1)),
                  i -> axes.get(i).parameter.integer());
      double[] next =
          Vectors.of(
              x.length,
              i -> gain == 1 ? x[i] + step[i] : from[i] + gain * (x[i] + step[i] - from[i]));
      double[] candidate = problem.feasible(next);
      double[] taken = Vectors.along(candidate, -1, x);
      boolean within =
          IntStream.range(0, x.length)
              .allMatch(i -> Math.abs(taken[i]) <= Math.abs(axes.get(i).near) / 2);
      if (Arrays.equals(candidate, x) || (within && gain < 0.5)) {
        return reached < 0 ? mean : next;
      }
      double found = change.applyAsDouble(candidate);
      if (reached < 0 && !(found < reached - noiseMargin)) {
        scaleTrust(step, 1 / 3.0, true);
        break;
      }
      if (found > 1.5 * noiseMargin) {
        shrunk = true;
        scaleTrust(step, 0.3, false);
        continue;
      }
      mean = next;
      reached = found;
      if (shrunk || found > -2 * noiseMargin || found > model.change(taken) / 2 || gain < 0.5) {
        break;
      }
      if (!scaleTrust(step, 3, true)) {
        // A cost that falls faster than its model is flattening out, and its minimum lies further
        // on.
        if (found > BETTER_THAN_MODEL * model.change(taken)) {
          break;
        }
        stretch *= 2;
      }
    }
    return mean;
  }

  /** Returns the longest step in a direction. */
  private double reach(int i, double[] x, int direction) {
    Axis axis = axes.get(i);
    double trust = axis.parameter.integer() ? Math.floor(axis.trust) : axis.trust;
    return Scalars.clamp(x[i] + direction * trust, axis.parameter.lower(), axis.parameter.upper())
        - x[i];
  }

  /**
   * Scales the box along the axes where the step reached its side, or else to a share of the step;
   * returns whether it changed.
   */
  private boolean scaleTrust(double[] step, double factor, boolean onlyAtSide) {
    double used =
        IntStream.range(0, step.length)
            .mapToDouble(i -> Math.abs(step[i]) / axes.get(i).trust)
            .max()
            .orElseThrow();
    boolean changed = false;
    for (int i = 0; i < step.length; i++) {
      Axis axis = axes.get(i);
      if (!onlyAtSide
          || Math.abs(step[i])
              >= (axis.parameter.integer() ? Math.floor(axis.trust) : 0.999 * axis.trust)) {
        axis.trust =
            Math.min(
                1e12 * axis.parameter.scale(),
                factor
                    * (onlyAtSide
                        ? axis.trust
                        : Math.max(Math.abs(step[i]), Math.min(used, 0.3) * axis.trust)));
        changed = true;
      }
    }
    return changed;
  }
}
