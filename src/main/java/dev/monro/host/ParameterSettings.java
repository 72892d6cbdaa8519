package dev.monro.host;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.input.CandidateTable;
import dev.monro.input.InputFiles;
import dev.monro.input.TableOptions;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Observable;
import dev.monro.optimize.ParameterBounds;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a job says about the parameters of a user's own simulation. */
public record ParameterSettings(
    @Setting(value = "minimize", doc = "Whether the observations are costs or rewards.") Goal goal,
    @Setting(doc = "The parameters, by name.") Map<String, Variable> parameters,
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table with a row for each candidate and a column for each parameter, to select"
                    + " the best from.")
        @Nullable String candidates,
    @Inline TableOptions reading,
    @Setting(
            value = Setting.AUTO,
            doc = "The named output that the goal applies to, if there are several.")
        @Nullable String objective,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Relations such as \"a + 2 * b <= 30\", on parameters or on the means of outputs.")
        @Nullable List<String> constraints,
    @Setting(
            value = "0.95",
            min = 0.5,
            max = 0.9999,
            doc = "How sure the search must be that the constraints on means hold.")
        double confidence) {

  /** One parameter. */
  public record Variable(
      @Setting(
              value = Setting.AUTO,
              doc =
                  "Where the search begins: midway between the bounds, as near 0 as they allow, or"
                      + " the first choice.")
          @Nullable String start,
      @Setting(value = "\"-inf\"", infinite = true, doc = "The least value that is ever simulated.")
          double lower,
      @Setting(value = "inf", infinite = true, doc = "The greatest.") double upper,
      @Setting(value = "false", doc = "Whether it must be a whole number.") boolean integer,
      @Setting(
              value = Setting.AUTO,
              positive = true,
              doc = "The size of a noticeable change; guessed from the start and the bounds.")
          @Nullable Double scale,
      @Setting(
              value = "false",
              doc = "Whether to search by factors, as suits a range over orders of magnitude.")
          boolean log,
      @Setting(value = Setting.AUTO, doc = "The labels to choose among, in place of bounds.")
          @Nullable List<String> choices) {
    public Variable {
      if (choices != null) {
        if (Double.isFinite(lower) || Double.isFinite(upper) || log || integer || scale != null) {
          throw BadInputException.about(
              "choices", "leaves no use for lower, upper, integer, log or scale. Remove those.");
        }
        if (Set.copyOf(choices).size() < choices.size()) {
          throw BadInputException.about("choices", "has the same label twice. Remove one.");
        }
        if (start != null && !choices.contains(start)) {
          throw BadInputException.about(
              "start",
              "is "
                  + Wording.quote(start)
                  + ", which is not a choice. "
                  + Wording.suggestion(start, choices));
        }
      } else {
        if (log && !(lower > 0)) {
          throw BadInputException.about(
              "log", "needs a lower bound above 0. Add one, as in lower = 1e-6.");
        }
        // Beside a table of candidates, a start alone may be one of its labels.
        if (start == null || integer || Double.isFinite(lower) || Double.isFinite(upper)) {
          new ParameterBounds(lower, upper, integer).start(number(start), 0);
        }
      }
    }

    private static @Nullable Double number(@Nullable String text) {
      try {
        double value = text == null ? 0 : new BigDecimal(text.strip()).doubleValue();
        if (Double.isFinite(value)) {
          return text == null ? null : value;
        }
      } catch (NumberFormatException notANumber) {
        // Reported below.
      }
      throw BadInputException.about(
          "start", "is " + Wording.quote(String.valueOf(text)) + ", but must be a number.");
    }

    CandidateTable.Declared declared(String name) {
      return new CandidateTable.Declared(name, choices, lower, upper, integer);
    }

    /** Returns a column of the candidates with this start, which need not be among its values. */
    Parameter started(Parameter column) {
      if (start == null) {
        return column;
      }
      if (column.isChoice() && !column.choices().contains(start)) {
        throw BadInputException.about(
            "candidates",
            "has only labels for "
                + Wording.quote(column.name())
                + ", and its start is not among them. "
                + Wording.suggestion(start, column.choices()));
      }
      double value =
          column.isChoice() ? column.choices().indexOf(start) : requireNonNull(number(start));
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

    Parameter named(String name) {
      if (choices != null) {
        return new Parameter(
            name,
            start == null ? 0 : choices.indexOf(start),
            0,
            choices.size() - 1,
            1,
            true,
            false,
            choices);
      }
      double usual =
          log && Double.isFinite(upper)
              ? Math.sqrt(lower) * Math.sqrt(upper)
              : upper - lower < 1e12 ? (lower + upper) / 2 : 0;
      Parameter guessed =
          Parameter.of(
              name,
              new ParameterBounds(lower, upper, integer).start(number(start), usual),
              lower,
              upper);
      return new Parameter(
          name,
          guessed.start(),
          lower,
          upper,
          requireNonNullElse(scale, guessed.scale()),
          integer,
          log,
          List.of());
    }
  }

  /** Returns the problem of the model that is made for the parameters. */
  SimulationProblem problem(InputFiles inputs, Function<List<Parameter>, Simulation> maker) {
    if (parameters.isEmpty() && candidates == null) {
      throw BadInputException.about(
          "parameters",
          "is missing. Add parameters { rate { start = 1, lower = 0 } }, or a table of"
              + " candidates.");
    }
    CandidateTable table =
        candidates == null
            ? null
            : new CandidateTable(
                inputs.file("candidates", candidates),
                parameters.entrySet().stream()
                    .map(entry -> entry.getValue().declared(entry.getKey()))
                    .toList(),
                reading,
                inputs);
    List<Parameter> list =
        table == null
            ? parameters.entrySet().stream()
                .map(entry -> entry.getValue().named(entry.getKey()))
                .toList()
            : table.parameters().stream()
                .map(
                    column ->
                        Optional.ofNullable(parameters.get(column.name()))
                            .map(own -> own.started(column))
                            .orElse(column))
                .toList();
    Simulation model = maker.apply(list);
    if (objective != null && !(model instanceof Observable)) {
      throw BadInputException.about(
          "objective",
          "is set, but the model has no named outputs. Remove it, or implement"
              + " MultiOutputSimulation.");
    }
    if (goal == Goal.MINIMIZE
        && objective != null
        && objective.matches(
            "(?i)((net|total|mean)[ _]?)?(profit|reward|revenue|throughput|utility)s?")) {
      inputs.note(
          "The search makes "
              + Wording.quote(objective)
              + " as small as it can. If more is better, set problem.goal = maximize.");
    }
    Constraints parsed =
        Constraints.parse(requireNonNullElse(constraints, List.of()), list, confidence);
    return new SimulationProblem(model, list, goal)
        .with(parsed)
        .among(
            table == null
                ? null
                : table.allowedBy(
                    parsed,
                    !parameters.isEmpty()
                        && parameters.values().stream().allMatch(own -> own.start != null),
                    inputs::note));
  }
}
