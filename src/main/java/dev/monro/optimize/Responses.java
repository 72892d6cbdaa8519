package dev.monro.optimize;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * How a problem's objectives and constraints follow from readings. A reading's values are each
 * objective's own, in the order of {@link #read}: the first objective, the outputs that constraints
 * name, the further objectives, and the outputs of each objective that is no mean.
 */
public final class Responses {
  private final Constraints constraints;
  private final int dimension;
  private final List<Goal> goals;
  private final List<Objective> objectives;
  private final int firstFurther;

  /** Where each objective's outputs begin, and then the number of values. */
  private final int[] offsets;

  Responses(List<Objective> objectives, List<Goal> goals, Constraints constraints, int dimension) {
    this.objectives = objectives;
    this.goals = goals;
    this.constraints = constraints;
    this.dimension = dimension;
    this.firstFurther = 1 + constraints.statistics().size();
    this.offsets = new int[objectives.size() + 1];
    offsets[0] = firstFurther + objectives.size() - 1;
    for (int k = 0; k < objectives.size(); k++) {
      offsets[k + 1] = offsets[k] + (isMean(k) ? 0 : objectives.get(k).statistics().size());
    }
  }

  private boolean isMean(int objective) {
    return objectives.get(objective).isMean(dimension);
  }

  public List<Objective> objectives() {
    return objectives;
  }

  public double costSign(int objective) {
    return goals.get(objective).costSign();
  }

  /**
   * Returns whether anything is a quantile or lies beyond one, so that observations may not be
   * averaged first.
   */
  public boolean hasTails() {
    return Stream.concat(
            constraints.statistics().stream(),
            objectives.stream().flatMap(own -> own.statistics().stream()))
        .anyMatch(Statistic::isTail);
  }

  int size() {
    return offsets[objectives.size()];
  }

  private int place(int objective) {
    return objective == 0 ? 0 : firstFurther + objective - 1;
  }

  /**
   * Returns an observation's values. The outputs of an expression that turns out to be an output's
   * name are NaN.
   */
  double[] read(double[] point, Observation observation) {
    double[] values = new double[size()];
    for (int i = 1; i < firstFurther; i++) {
      values[i] =
          observation.required(
              constraints.statistics().get(i - 1).output(), "problem.constraints", "");
    }
    for (int k = 0; k < objectives.size(); k++) {
      Objective own = objectives.get(k);
      values[place(k)] = own.at(point, observation);
      for (int i = offsets[k]; i < offsets[k + 1]; i++) {
        values[i] =
            own.isGivenBy(observation)
                ? Double.NaN
                : observation.output(own.statistics().get(i - offsets[k]).output());
      }
    }
    return values;
  }

  /** Returns a number that is needed and is not finite; 0 if there is none. */
  double fault(double[] point, Observation observation) {
    double[] values = read(point, observation);
    for (int k = 0; k < objectives.size(); k++) {
      if (objectives.get(k).isGivenBy(observation)) {
        Arrays.fill(values, offsets[k], offsets[k + 1], 0);
      }
    }
    return Arrays.stream(values).filter(value -> !Double.isFinite(value)).findFirst().orElse(0);
  }

  private Optional<Estimator> estimator(int objective, List<Reading> pool) {
    Objective own = objectives.get(objective);
    return isMean(objective)
            || pool.isEmpty()
            || Double.isNaN(pool.get(0).values()[offsets[objective]])
        ? Optional.empty()
        : Optional.of(
            new Estimator(
                requireNonNull(own.expression())::at, own.statistics(), offsets[objective]));
  }

  /**
   * Returns a number for each reading that succeeded, whose mean at a point is an objective there.
   */
  public double[] objective(int objective, List<Reading> pool) {
    return estimator(objective, pool)
        .map(own -> own.pseudoValues(pool))
        .orElseGet(() -> Vectors.of(pool.size(), k -> pool.get(k).values()[place(objective)]));
  }

  /** Widens an objective's interval from one point's readings, to allow for its tails. */
  public Interval withTails(int objective, Interval interval, List<Reading> pool) {
    return estimator(objective, pool)
        .map(own -> own.withTails(interval, pool, 0.025))
        .orElse(interval);
  }

  /**
   * Returns the same as {@link #objective}, with less better. What is undefined, as a ratio of
   * means that are still 0, is 0.
   */
  public double[] costs(int objective, List<Reading> pool) {
    return defined(Vectors.times(costSign(objective), objective(objective, pool)));
  }

  /** Returns the estimator of by how much a constraint is broken. */
  public Estimator excess(Constraint constraint) {
    return new Estimator(constraint::excess, constraints.statistics(), 1);
  }

  public double[] excesses(Constraint constraint, List<Reading> pool) {
    return defined(excess(constraint).pseudoValues(pool));
  }

  private static double[] defined(double[] values) {
    return Vectors.of(values.length, k -> Double.isFinite(values[k]) ? values[k] : 0);
  }
}
