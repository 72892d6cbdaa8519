package dev.monro.optimize;

import dev.monro.model.Parameter;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanInterval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What an answer must meet besides its bounds.
 *
 * @param statistics those of outputs that the constraints name
 * @param confidence with which the constraints on means must hold together
 */
public record Constraints(List<Constraint> all, List<Statistic> statistics, double confidence)
    implements Serializable {
  public static final Constraints NONE = new Constraints(List.of(), List.of(), 0.95);

  private static final int MOST = 1000;

  public static Constraints parse(
      List<String> texts, List<Parameter> parameters, double confidence) {
    if (texts.size() > MOST) {
      throw BadInputException.about(
          "constraints",
          "has more than the limit of " + Wording.count(MOST, "constraint") + ". Merge some.");
    }
    List<Statistic> statistics = new ArrayList<>();
    List<Constraint> all =
        texts.stream()
            .map(
                text ->
                    new ExpressionParser("constraints", text, parameters, statistics).constraint())
            .toList();
    return new Constraints(all, List.copyOf(statistics), confidence);
  }

  /** Returns the output of each statistic. */
  public List<String> outputs() {
    return statistics.stream().map(Statistic::output).toList();
  }

  public boolean hasTails() {
    return statistics.stream().anyMatch(Statistic::isTail);
  }

  public List<Constraint> onParameters() {
    return all.stream().filter(constraint -> !constraint.onMeans()).toList();
  }

  public List<Constraint> onMeans() {
    return all.stream().filter(Constraint::onMeans).toList();
  }

  /** Returns whether a point may be simulated. */
  public boolean allow(double[] point) {
    for (Constraint constraint : all) {
      if (!constraint.onMeans() && !constraint.holds(point)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Returns how a point stands to each constraint.
   *
   * @param readings the objective and the named outputs of each observation there
   * @param mean gives the interval for the mean of some numbers, one from each
   */
  public List<ConstraintCheck> check(
      double[] point, List<double[]> readings, Function<double[], Interval> mean) {
    List<Reading> pool = readings.stream().map(values -> new Reading(point, 0, 1, values)).toList();
    Function<ToDoubleFunction<double[]>, Interval> estimate =
        function -> new Estimator(function, statistics, 1).interval(pool, mean);
    return all.stream()
        .map(
            constraint -> {
              if (!constraint.onMeans()) {
                return new ConstraintCheck(
                    constraint,
                    Interval.exactly(constraint.quantity(point)),
                    !constraint.holds(point));
              }
              Interval excess = estimate.apply(constraint::excess);
              double[] quantities =
                  new Estimator(constraint::quantity, statistics, 1).pseudoValues(pool);
              // An event that no seed has shown may still have some chance.
              boolean chance =
                  quantities.length > 1
                      && constraint.mayBeOnAChance()
                      && Arrays.stream(
                              new Estimator(constraint::excess, statistics, 1).pseudoValues(pool))
                          .allMatch(constraint::isYesOrNo);
              double rounding = 1e-6 * Math.abs(constraint.limit());
              return new ConstraintCheck(
                  constraint,
                  chance && !hasTails()
                      ? MeanInterval.of(quantities, 0, 1)
                      : estimate.apply(constraint::quantity),
                  excess.low() > rounding
                      || (constraint.isEquality() && excess.high() < -rounding));
            })
        .toList();
  }
}
