package dev.monro.optimize;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What an answer must meet besides its bounds.
 *
 * @param outputs those that the constraints name
 * @param confidence with which the constraints on means must hold together
 */
public record Constraints(List<Constraint> all, List<String> outputs, double confidence)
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
    List<String> outputs = new ArrayList<>();
    List<Constraint> all =
        texts.stream()
            .map(text -> new ConstraintParser(text, parameters, outputs).parse())
            .toList();
    return new Constraints(all, List.copyOf(outputs), confidence);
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
    double[] means =
        Vectors.of(
            1 + outputs.size(),
            i -> Vectors.mean(Vectors.of(readings.size(), k -> readings.get(k)[i])));
    Function<ToDoubleFunction<double[]>, Interval> estimate =
        function ->
            mean.apply(
                Vectors.of(
                    readings.size(), k -> linearized(function, point, means, readings.get(k))));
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
              double rounding = 1e-6 * Math.abs(constraint.limit());
              return new ConstraintCheck(
                  constraint,
                  estimate.apply(constraint::quantity),
                  excess.low() > rounding
                      || (constraint.isEquality() && excess.high() < -rounding));
            })
        .toList();
  }

  /** Returns a point followed by the outputs among a reading's values: what an expression takes. */
  public static double[] values(double[] point, double[] reading) {
    return Vectors.of(
        point.length + reading.length - 1,
        i -> i < point.length ? point[i] : reading[i - point.length + 1]);
  }

  /**
   * Returns a function of the means as a function of one observation, by its tangent at those means
   * (the delta method). Its mean over observations is then the function of their means, and exactly
   * so if that is linear.
   */
  public static double linearized(
      ToDoubleFunction<double[]> function, double[] point, double[] means, double[] reading) {
    double share = 1e-4;
    DoubleUnaryOperator along =
        step ->
            function.applyAsDouble(
                values(
                    point,
                    Vectors.of(means.length, i -> means[i] + step * (reading[i] - means[i]))));
    return along.applyAsDouble(0)
        + (along.applyAsDouble(share) - along.applyAsDouble(-share)) / (2 * share);
  }
}
