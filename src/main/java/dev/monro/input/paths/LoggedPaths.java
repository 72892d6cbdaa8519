package dev.monro.input.paths;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.ModelSettings;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A table with a row for each path and time, in any order. */
@RegistryEntry(
    name = "paths",
    doc = "The value of whatever policy made your log: a table of path, time, state and reward.")
public record LoggedPaths(
    @Setting(doc = "A table. A row's reward is earned on leaving its state.") String file,
    @Setting(value = "state", doc = "The columns that hold the state.") List<String> state,
    @Setting(value = "1", min = 0, max = 1, doc = "What a reward is worth one step earlier.")
        double discount,
    @Setting(
            value = "0.2",
            positive = true,
            max = 0.9,
            doc = "The share of the paths that is kept for scoring.")
        double heldOut,
    @Inline TableOptions reading)
    implements ModelSettings {

  @Override
  public ValueProblem build(InputFiles inputs) {
    NamedTable location = inputs.table("file", file);
    List<String> numbers =
        Stream.concat(state.stream(), Stream.of("time", "reward", "cost")).toList();
    InputTable table = InputTable.open(location, List.of("path"), numbers, reading, inputs);
    String remedy =
        "A log needs path, time, the columns that problem.state names, and reward or cost.";
    int path = table.column("path", remedy);
    int time = table.column("time", remedy);
    int reward =
        table.column(
            table.find("reward") < 0 && table.find("cost") >= 0 ? "cost" : "reward", remedy);
    List<Integer> coordinates = state.stream().map(name -> table.column(name, remedy)).toList();
    table.select(
        IntStream.concat(
            IntStream.of(path, time, reward), coordinates.stream().mapToInt(Integer::intValue)));
    ShardedLog log =
        new ShardedLog(
            table, new LogColumns(path, time, reward, coordinates), heldOut, inputs::note);
    return new ValueProblem(
        log, log.horizon(), discount, state, "a log cannot be simulated from other states");
  }
}
