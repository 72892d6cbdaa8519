package dev.monro.input.demand;

import dev.monro.input.DecimalMark;
import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The expected arrivals of each period, with the user's own name for it. */
public record DemandTable(List<String> labels, List<Double> arrivals) implements Serializable {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand|sub) ?)?(totals?|sum|summe|gesamt|average|mean)\\b.{0,20}");

  /**
   * Reads a column. Periods are named by the first other column, or else by their number. Where
   * those names repeat, as dates do, the next column before the demand joins them.
   */
  public static DemandTable read(
      Location file, String name, @Nullable DecimalMark mark, int mostPeriods, InputFiles inputs) {
    List<String> labels = new ArrayList<>();
    List<String> joined = new ArrayList<>();
    List<Double> arrivals = new ArrayList<>();
    try (InputTable table = InputTable.open(file, List.of(), List.of(name), mark, inputs::note)) {
      int column = table.column(name, "Set problem.column to the one that holds the demand.");
      int naming =
          IntStream.range(0, table.header().size())
              .filter(i -> i != column && !table.header().get(i).isEmpty())
              .findFirst()
              .orElse(-1);
      while (table.next()) {
        String label = naming < 0 ? "" : table.text(naming);
        if (TOTAL.matcher(label).matches()) {
          throw table.error(
              Wording.quote(label)
                  + " looks like a summary, not a period. Delete the row, or rename it.");
        }
        if (arrivals.size() == mostPeriods) {
          throw table.error(
              "the limit is "
                  + Wording.count(mostPeriods, "period")
                  + ". Use longer periods, or split the horizon.");
        }
        arrivals.add(table.nonNegative(column));
        labels.add(label.isEmpty() ? "period " + arrivals.size() : label);
        joined.add(
            (labels.get(labels.size() - 1)
                    + " "
                    + (naming + 1 < column ? table.text(naming + 1) : ""))
                .strip());
      }
    }
    return new DemandTable(
        List.copyOf(Set.copyOf(joined).size() > Set.copyOf(labels).size() ? joined : labels),
        List.copyOf(arrivals));
  }
}
