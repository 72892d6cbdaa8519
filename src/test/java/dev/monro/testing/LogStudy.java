package dev.monro.testing;

import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Collectors;

/** What Monro said of one log of a family, beside the truth. */
public record LogStudy(Map<String, Object> finals, double truth, double truthAsListed) {
  /** A state whose rows are a mix is valued as keeping the true behaviour, and also as listed. */
  public static LogStudy of(LogFamily family, long seed, String method, Path folder) {
    Path file = Cli.write(folder.resolve(seed + ".csv"), family.log(seed));
    Trial trial =
        Trial.of(
            "problem { model = table, file = \""
                + file
                + "\", "
                + family.settings()
                + " }\nmethods."
                + method
                + ".checkpoints = 1");
    Location.of(file.toString()).delete();
    Map<Integer, Map<Integer, Double>> listed = new HashMap<>();
    trial
        .rows(ResultTable.POLICY)
        .forEach(
            row ->
                listed
                    .computeIfAbsent(
                        Integer.valueOf((String) row.get("state")), state -> new HashMap<>())
                    .put(
                        Integer.valueOf((String) row.get("action")),
                        (Double) row.get("probability")));
    Map<String, Long> logged =
        trial.rows(ResultTable.ACTION_VALUES).stream()
            .collect(
                Collectors.groupingBy(row -> (String) row.get("state"), Collectors.counting()));
    Map<Integer, Map<Integer, Double>> changed = new HashMap<>(listed);
    changed
        .entrySet()
        .removeIf(
            state -> state.getValue().size() > 1 || logged.get(state.getKey().toString()) == 1);
    return new LogStudy(trial.first(), family.value(changed), family.value(listed));
  }

  public double number(String column) {
    return finals.get(column) instanceof Double value ? value : Double.NaN;
  }

  public boolean covers(String column, double value) {
    return number(column + "_low") - 1e-9 <= value && value <= number(column + "_high") + 1e-9;
  }
}
