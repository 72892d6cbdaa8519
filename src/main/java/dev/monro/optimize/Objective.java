package dev.monro.optimize;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the goal applies to: the output of that very name if the simulator gives one, and otherwise
 * an expression.
 *
 * @param text null if the simulator should give only one output
 * @param expression null if the text is none; the complaint then says why
 */
public record Objective(
    @Nullable String text,
    @Nullable Expression expression,
    List<Statistic> statistics,
    String complaint)
    implements Serializable {
  public static final Objective ONLY_OUTPUT = new Objective(null, null, List.of(), "");

  public static Objective output(String name) {
    return new Objective(name, null, List.of(), "");
  }

  public static Objective parse(String text, List<Parameter> parameters) {
    List<Statistic> statistics = new ArrayList<>();
    try {
      Expression expression =
          new ExpressionParser("objective", text, parameters, statistics).expression();
      return new Objective(text, expression, List.copyOf(statistics), "");
    } catch (BadInputException notAnExpression) {
      return new Objective(
          text, null, List.of(), " As an expression, it " + notAnExpression.complaint());
    }
  }

  /**
   * Returns whether it is the mean of a number that each observation gives. A ratio of means is
   * not, nor is a quantile.
   */
  public boolean isMean(int dimension) {
    return expression == null
        || (statistics.stream().noneMatch(Statistic::isTail) && expression.degree(dimension) <= 1);
  }

  /** Returns whether the text may well be an output's name, whatever else it could mean. */
  public boolean mayBeAName() {
    return text == null || expression == null || text.matches("[^\\s,`]+");
  }

  boolean isGivenBy(Observation observation) {
    return expression == null || observation.outputs().containsKey(text);
  }

  /**
   * Returns its value in one observation. Where that is undefined, an objective that is no mean
   * takes 0.
   */
  double at(double[] point, Observation observation) {
    if (text == null) {
      if (observation.outputs().size() != 1) {
        throw new BadInputException(
            "The simulator gives the outputs "
                + Wording.some(observation.outputs().keySet(), 12)
                + ". Set problem.objective to the one that the goal applies to.");
      }
      return observation.outputs().values().iterator().next();
    }
    if (expression == null || isGivenBy(observation)) {
      return observation.required(text, "problem.objective", complaint);
    }
    double value =
        expression.at(
            Estimator.values(
                point,
                Vectors.of(
                    statistics.size(),
                    i ->
                        observation.required(
                            statistics.get(i).output(), "problem.objective", ""))));
    return Double.isFinite(value) || isMean(point.length) ? value : 0;
  }

  /** Returns what a score is, in words. */
  String describe(int dimension) {
    return (isMean(dimension) ? "mean of " : "value of ") + Wording.quote(String.valueOf(text));
  }
}
