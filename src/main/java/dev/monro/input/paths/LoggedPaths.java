package dev.monro.input.paths;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.DecimalMark;
import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.ModelSettings;
import dev.monro.math.Vectors;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each path and time, in any order. */
@RegistryEntry(
    name = "paths",
    doc = "The value of whatever policy made your log: a table of path, time, state and reward.")
public record LoggedPaths(
    @Setting(doc = "A CSV or Parquet table. A row's reward is earned on leaving its state.")
        String file,
    @Setting(value = "state", doc = "The columns that hold the state.") List<String> state,
    @Setting(value = "1", min = 0, max = 1, doc = "What a reward is worth one step earlier.")
        double discount,
    @Setting(
            value = "0.2",
            positive = true,
            max = 0.9,
            doc = "The share of the paths that is kept for scoring.")
        double heldOut,
    @Setting(value = Setting.AUTO, doc = DecimalMark.DOC) @Nullable DecimalMark decimalMark)
    implements ModelSettings {

  @Override
  public ValueProblem build(InputFiles inputs) {
    Location location = inputs.file("file", file);
    List<String> numbers =
        Stream.concat(state.stream(), Stream.of("time", "reward", "cost")).toList();
    try (InputTable table =
        InputTable.open(location, List.of("path"), numbers, decimalMark, inputs::note)) {
      String remedy =
          "A log needs path, time, the columns that problem.state names, and reward or cost.";
      int path = table.column("path", remedy);
      int time = table.column("time", remedy);
      int reward =
          table.column(
              table.find("reward") < 0 && table.find("cost") >= 0 ? "cost" : "reward", remedy);
      int[] coordinates = state.stream().mapToInt(name -> table.column(name, remedy)).toArray();
      Buckets buckets =
          new Buckets(
              location.dataFiles().stream().mapToLong(Location::size).sum(), coordinates.length);
      Set<Double> times = new HashSet<>();
      while (table.next()) {
        double at = table.number(time) + 0.0;
        if (times.add(at) && times.size() > ValueProblem.MOST_STEPS + 1) {
          throw table.error(
              time,
              "has more than "
                  + Wording.count(ValueProblem.MOST_STEPS, "distinct time")
                  + ". Count the steps of each path from 0.");
        }
        buckets.add(
            LabelIndex.key(table.label(path)),
            table.position(),
            at,
            table.text(reward).isEmpty() ? Double.NaN : table.number(reward),
            Vectors.of(coordinates.length, i -> table.number(coordinates[i])));
      }
      ShardedLog log =
          new ShardedLog(
              buckets,
              times.stream().mapToDouble(Double::doubleValue).sorted().toArray(),
              heldOut,
              table,
              inputs::note);
      return new ValueProblem(
          log, log.horizon(), discount, state, "a log cannot be simulated from other states");
    }
  }
}
