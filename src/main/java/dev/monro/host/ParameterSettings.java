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
import dev.monro.optimize.Objective;
import dev.monro.optimize.Observable;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.TradeOff;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.OneOrMore;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What a job says about the parameters of a user's own simulation. */
public record ParameterSettings(
    @Setting(
            value = "minimize",
            doc =
                "Whether the objective is a cost or a reward; a list has a goal for each"
                    + " objective.")
        OneOrMore<Goal> goal,
    @Setting(doc = "The parameters, by name.") Map<String, VariableSettings> parameters,
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table with a row for each candidate and a column for each parameter, to select"
                    + " the best from.")
        @Nullable String candidates,
    @Inline TableOptions reading,
    @Setting(
            value = Setting.AUTO,
            doc =
                "The output that the goal applies to, or an expression of outputs and parameters. A"
                    + " list of two or three asks for their trade-off.")
        @Nullable OneOrMore<String> objective,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Relations such as \"a + 2 * b <= 30\", on parameters or on the means or tails of"
                    + " outputs.")
        @Nullable List<String> constraints,
    @Setting(
            value = "0.95",
            min = 0.5,
            max = 0.9999,
            doc = "How sure the search must be that the constraints on means hold.")
        double confidence) {

  /** Returns the problem of the model that is made for the parameters. */
  SimulationProblem problem(InputFiles inputs, Function<Signature, Simulation> maker) {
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
                inputs.table("candidates", candidates),
                parameters.entrySet().stream()
                    .map(entry -> entry.getValue().declared(entry.getKey()))
                    .toList(),
                reading,
                inputs);
    List<Parameter> list =
        table == null
            ? parameters.entrySet().stream()
                .flatMap(entry -> entry.getValue().named(entry.getKey()).stream())
                .toList()
            : table.parameters().stream()
                .map(
                    column ->
                        Optional.ofNullable(parameters.get(column.name()))
                            .map(own -> own.started(column))
                            .orElse(column))
                .toList();
    List<String> objectives = objective == null ? List.of() : objective.values();
    if (goal.values().size() > 1 && goal.values().size() != objectives.size()) {
      throw BadInputException.about(
          "goal",
          "lists "
              + goal.values().size()
              + " goals for "
              + Wording.count(Math.max(1, objectives.size()), "objective")
              + ". Give one, or one for each.");
    }
    Simulation model =
        maker.apply(
            new Signature(
                list,
                vectors(),
                typed(),
                Map.of(),
                Map.of(),
                objectives.isEmpty()
                    ? Objective.ONLY_OUTPUT
                    : Objective.parse(objectives.get(0), list)));
    if (objective != null && !(model instanceof Observable)) {
      throw BadInputException.about(
          "objective",
          "is set, but the model has no named outputs. Remove it, or implement"
              + " MultiOutputSimulation.");
    }
    for (int k = 0; k < objectives.size(); k++) {
      if (goal.values().get(Math.min(k, goal.values().size() - 1)) == Goal.MINIMIZE
          && objectives
              .get(k)
              .matches(
                  "(?i)((net|total|mean)[ _]?)?(profit|reward|revenue|throughput|utility)s?")) {
        inputs.note(
            "The search makes "
                + Wording.quote(objectives.get(k))
                + " as small as it can. If more is better, set problem.goal = maximize"
                + (objectives.size() > 1 ? ", or a list of goals." : "."));
      }
    }
    Constraints parsed =
        Constraints.parse(requireNonNullElse(constraints, List.of()), list, confidence);
    return new SimulationProblem(model, list, goal.get(0))
        .trading(objectives.size() > 1 ? TradeOff.of(objectives, goal.values(), list) : null)
        .with(parsed)
        .among(
            table == null
                ? null
                : table.allowedBy(
                    parsed,
                    !parameters.isEmpty()
                        && parameters.values().stream().allMatch(own -> own.start() != null),
                    inputs::note));
  }

  private Map<String, List<Object>> typed() {
    Map<String, List<Object>> values = new HashMap<>();
    parameters.forEach(
        (name, own) -> Optional.ofNullable(own.values()).ifPresent(all -> values.put(name, all)));
    return values;
  }

  private Map<Integer, Integer> vectors() {
    Map<Integer, Integer> sizes = new HashMap<>();
    int position = 0;
    for (VariableSettings own : parameters.values()) {
      int size = own.isVector() ? requireNonNull(own.start()).values().size() : 1;
      if (own.isVector()) {
        sizes.put(position, size);
      }
      position += size;
    }
    return sizes;
  }
}
