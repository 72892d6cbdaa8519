package dev.monro.host;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.CandidateTable;
import dev.monro.model.Parameter;
import dev.monro.optimize.ParameterBounds;
import dev.monro.settings.BadInputException;
import dev.monro.settings.OneOrMore;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.math.BigDecimal;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** What a job says about one parameter, or one vector of them. */
public record VariableSettings(
    @Setting(
            value = Setting.AUTO,
            doc =
                "Where the search begins: midway between the bounds, as near 0 as they allow, or"
                    + " the first choice. A list makes it a vector.")
        @Nullable OneOrMore<String> start,
    @Setting(value = "\"-inf\"", infinite = true, doc = "The least value that is ever simulated.")
        OneOrMore<Double> lower,
    @Setting(value = "inf", infinite = true, doc = "The greatest.") OneOrMore<Double> upper,
    @Setting(value = "false", doc = "Whether it must be a whole number.") boolean integer,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc = "The distance between its values, which count from lower.")
        @Nullable Double step,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc = "The size of a noticeable change; guessed from the start and the bounds.")
        @Nullable Double scale,
    @Setting(
            value = "false",
            doc = "Whether to search by factors, as suits a range over orders of magnitude.")
        boolean log,
    @Setting(
            value = Setting.AUTO,
            doc = "The labels to choose among, in place of bounds. They arrive as text.")
        @Nullable List<String> choices,
    @Setting(
            value = Setting.AUTO,
            doc = "Or the values to choose among, which keep their JSON types.")
        @Nullable List<Object> values) {
  public VariableSettings {
    if (choices != null && values != null) {
      throw BadInputException.about("values", "and choices are both set. Remove choices.");
    }
    List<String> labels = labels(choices, values);
    String key = values == null ? "choices" : "values";
    int size = start == null ? 1 : start.values().size();
    for (OneOrMore<Double> bound : List.of(lower, upper)) {
      if (bound.isList() && (start == null || !start.isList() || bound.values().size() != size)) {
        throw BadInputException.about(
            bound.equals(lower) ? "lower" : "upper",
            "is a list, and needs as start a list of the same length.");
      }
    }
    if (labels != null && Set.copyOf(labels).size() < labels.size()) {
      throw BadInputException.about(key, "has the same label twice. Remove one.");
    }
    for (int k = 0; k < size; k++) {
      String text = start == null ? null : start.get(k);
      boolean bounded = Double.isFinite(lower.get(k)) || Double.isFinite(upper.get(k));
      if (labels != null && (bounded || log || integer || scale != null || step != null)) {
        throw BadInputException.about(
            key, "leaves no use for lower, upper, integer, step, log or scale. Remove those.");
      }
      if (labels != null && text != null && position(labels, values, text) < 0) {
        throw BadInputException.about(
            "start",
            "is "
                + Wording.quote(text)
                + ", which is not a choice. "
                + Wording.suggestion(text, labels));
      }
      if (log && !(lower.get(k) > 0)) {
        throw BadInputException.about(
            "log", "needs a lower bound above 0. Add one, as in lower = 1e-6.");
      }
      // Beside a table of candidates, a start alone may be one of its labels.
      if (labels == null && (text == null || integer || bounded || step != null)) {
        numeric("", text, new ParameterBounds(lower.get(k), upper.get(k), integer), step, log);
      }
    }
  }

  private static @Nullable List<String> labels(
      @Nullable List<String> choices, @Nullable List<Object> values) {
    return values == null
        ? choices
        : values.stream()
            .map(
                value ->
                    value instanceof String text
                        ? text
                        : Uncheck.get(() -> Answers.JSON.writeValueAsString(value)))
            .toList();
  }

  /** A number among the values may be written in any way. */
  private static int position(List<String> labels, @Nullable List<Object> values, String text) {
    return IntStream.range(0, labels.size())
        .filter(
            k ->
                labels.get(k).equals(text)
                    || (values != null
                        && values.get(k) instanceof Number own
                        && Double.valueOf(own.doubleValue()).equals(Answers.number(text))))
        .findFirst()
        .orElse(-1);
  }

  /** Python takes the text "false" for true, and "20" for no number. */
  Optional<String> warningOfText(String name) {
    return Stream.ofNullable(choices)
        .flatMap(List::stream)
        .filter(label -> label.matches("(?i)true|false|none|[+-]?[\\d.]*\\d(e[+-]?\\d+)?"))
        .findFirst()
        .map(
            label ->
                "Warning: the choices of "
                    + Wording.quote(name)
                    + " reach the function as text, as in \""
                    + label
                    + "\". Write values in place of choices to keep their types.");
  }

  private static double number(String text) {
    try {
      double value = new BigDecimal(text.strip()).doubleValue();
      if (Double.isFinite(value)) {
        return value;
      }
    } catch (NumberFormatException notANumber) {
      // Reported below.
    }
    throw BadInputException.about("start", "is " + Wording.quote(text) + ", but must be a number.");
  }

  /** A parameter whose steps all land on whole numbers is an integer. */
  private static Parameter numeric(
      String name,
      @Nullable String text,
      ParameterBounds bounds,
      @Nullable Double step,
      boolean log) {
    double lower = bounds.lower();
    double upper = bounds.upper();
    double usual =
        log && Double.isFinite(upper)
            ? Math.sqrt(lower) * Math.sqrt(upper)
            : upper - lower < 1e12 ? (lower + upper) / 2 : 0;
    double start = bounds.start(text == null ? null : number(text), usual);
    boolean integer = bounds.integer();
    if (step != null) {
      if (integer && step != Math.rint(step)) {
        throw BadInputException.about(
            "step",
            "is "
                + Wording.number(step)
                + ", but the parameter is an integer. Write a whole number.");
      }
      double origin = !Double.isFinite(lower) ? start : integer ? Math.ceil(lower) : lower;
      double nearest = Parameter.of(name, origin, origin, upper).withStep(step).nearest(start);
      if (text != null && nearest != start) {
        throw BadInputException.about(
            "start",
            "is "
                + text
                + ", which lies between two steps from lower. The nearest is "
                + Wording.number(nearest)
                + ".");
      }
      start = nearest;
      integer = step == Math.rint(step) && origin == Math.rint(origin);
    }
    return new Parameter(
        name,
        start,
        lower,
        upper,
        Parameter.of(name, start, lower, upper).scale(),
        integer,
        log,
        List.of(),
        requireNonNullElse(step, 0.0));
  }

  boolean isVector() {
    return start != null && start.isList();
  }

  /** Returns the parameter, or a vector's elements. */
  List<Parameter> named(String name) {
    return IntStream.range(0, start == null ? 1 : start.values().size())
        .mapToObj(k -> element(isVector() ? name + "[" + k + "]" : name, k))
        .toList();
  }

  private Parameter element(String name, int k) {
    String text = start == null ? null : start.get(k);
    List<String> labels = labels(choices, values);
    if (labels != null) {
      return new Parameter(
          name,
          text == null ? 0 : position(labels, values, text),
          0,
          labels.size() - 1,
          1,
          true,
          false,
          labels);
    }
    Parameter guessed =
        numeric(name, text, new ParameterBounds(lower.get(k), upper.get(k), integer), step, log);
    return scale == null ? guessed : guessed.withScale(scale);
  }

  CandidateTable.Declared declared(String name) {
    if (isVector() || step != null) {
      throw BadInputException.about(
          "candidates",
          "lists the values of "
              + Wording.quote(name)
              + ", which leaves no use for a step or a list as its start. Remove that.");
    }
    return new CandidateTable.Declared(
        name, labels(choices, values), lower.get(0), upper.get(0), integer);
  }

  /** Returns a column of the candidates with this start, which need not be among its values. */
  Parameter started(Parameter column) {
    if (start == null) {
      return column;
    }
    String text = start.get(0);
    if (column.isChoice() && !column.choices().contains(text)) {
      throw BadInputException.about(
          "candidates",
          "has only labels for "
              + Wording.quote(column.name())
              + ", and its start is not among them. "
              + Wording.suggestion(text, column.choices()));
    }
    double value = column.isChoice() ? column.choices().indexOf(text) : number(text);
    return new Parameter(
        column.name(),
        value,
        Math.min(value, column.lower()),
        Math.max(value, column.upper()),
        column.scale(),
        column.integer() && value == Math.rint(value),
        false,
        column.choices());
  }
}
