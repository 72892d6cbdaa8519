package dev.monro.job;

import dev.monro.experiment.ObservationRows;
import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.input.TableRow;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Earlier observations for a search to learn from: those of a result, or the rows of a table. */
final class WarmStart {
  private static final String KEY = "warm-start";
  private static final int MOST = 100_000;

  private WarmStart() {}

  static SimulationProblem apply(SimulationProblem problem, String name, InputFiles inputs) {
    Location place = inputs.isListed(name) ? null : inputs.locate(KEY, name);
    List<Reading> all =
        place != null && place.isFolder() && place.resolve("run.json").exists()
            ? fromResult(problem, name, place, inputs)
            : fromTable(problem, inputs.table(KEY, name), inputs);
    List<Reading> usable =
        all.stream()
            .filter(
                reading ->
                    Vectors.allFinite(reading.point())
                        && Arrays.equals(reading.point(), problem.feasible(reading.point())))
            .toList();
    if (usable.isEmpty()) {
      throw BadInputException.about(
          KEY,
          "has no observations with these parameters within their bounds. Name a result of a job"
              + " with a budget, or a table with a column for each parameter.");
    }
    inputs.note(
        "The search starts with "
            + Wording.count(Math.min(MOST, usable.size()), "earlier observation")
            + (usable.size() < all.size()
                ? "; " + (all.size() - usable.size()) + " more are outside the bounds or choices."
                : "."));
    return problem.withEarlier(
        List.copyOf(usable.subList(Math.max(0, usable.size() - MOST), usable.size())));
  }

  private static List<Reading> fromResult(
      SimulationProblem problem, String name, Location folder, InputFiles inputs) {
    Result result = Result.open(folder);
    if (result.winners().size() > 1) {
      throw BadInputException.about(
          KEY,
          "names a sweep, whose scenarios are different problems. Export one scenario's"
              + " observations as a table.");
    }
    List<Reading> readings = new ArrayList<>();
    result.forEach(
        ResultTable.OBSERVATIONS,
        row -> readings.add(ObservationRows.read(row, problem.parameters()).reading(problem)));
    if (!readings.isEmpty()) {
      inputs.remember(name, result.location(ResultTable.OBSERVATIONS));
    }
    return readings;
  }

  private static List<Reading> fromTable(
      SimulationProblem problem, NamedTable file, InputFiles inputs) {
    List<Parameter> parameters = problem.parameters();
    List<String> names = parameters.stream().map(Parameter::name).toList();
    if (problem.tradeOff() != null || !problem.objective().isMean(problem.dimension())) {
      throw BadInputException.about(
          KEY,
          "names a table, which can start only a search for one mean. Name a result in its place.");
    }
    String objective = problem.objective().text();
    List<String> candidates =
        objective != null
            ? List.of(objective)
            : List.of(Observation.UNNAMED, "objective", "cost", "reward", "score", "y");
    InputTable table =
        InputTable.open(
            file,
            List.of(),
            Stream.of(names, candidates, problem.constraints().outputs())
                .flatMap(List::stream)
                .toList(),
            TableOptions.AUTO,
            inputs);
    String remedy =
        "A warm start needs a column for each parameter, for the objective, and for each output"
            + " that a constraint names.";
    List<Integer> coordinates = names.stream().map(name -> table.column(name, remedy)).toList();
    int seed = names.contains("seed") ? -1 : table.find("seed");
    List<String> others =
        IntStream.range(0, table.header().size())
            .filter(i -> i != seed && !coordinates.contains(i))
            .mapToObj(table.header()::get)
            .toList();
    String valued =
        candidates.stream()
            .filter(name -> table.find(name) >= 0 && !names.contains(name))
            .findFirst()
            .orElse(objective == null && others.size() == 1 ? others.get(0) : candidates.get(0));
    List<Integer> outputs =
        Stream.concat(Stream.of(valued), problem.constraints().outputs().stream())
            .map(name -> table.column(name, remedy))
            .toList();
    return table
        .scan(
            row -> {
              List<Reading> readings = new ArrayList<>();
              while (row.next()) {
                double[] point =
                    Vectors.of(
                        parameters.size(),
                        i -> coordinate(row, coordinates.get(i), parameters.get(i)));
                boolean failed =
                    outputs.stream()
                        .anyMatch(
                            column -> row.text(column).matches("(?i)|[+-]?(nan?|inf(inity)?)"));
                // Without a seed, no two rows are taken to share their random numbers.
                readings.add(
                    new Reading(
                        point,
                        seed < 0 || row.isEmpty(seed) ? -row.position() : (long) row.number(seed),
                        failed ? 0 : 1,
                        Vectors.of(
                            outputs.size(),
                            k -> failed ? Double.NaN : row.number(outputs.get(k)))));
              }
              return readings;
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static double coordinate(TableRow row, int column, Parameter parameter) {
    return !parameter.isChoice()
        ? row.number(column)
        : parameter.choices().contains(row.label(column))
            ? parameter.choices().indexOf(row.label(column))
            : Double.NaN;
  }
}
