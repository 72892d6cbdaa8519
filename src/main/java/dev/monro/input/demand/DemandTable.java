package dev.monro.input.demand;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The expected arrivals of each period, with the user's own name for it. */
public record DemandTable(List<String> labels, List<Double> arrivals) implements Serializable {
  private static final Pattern TOTAL =
      Pattern.compile("(?i)((grand|sub) ?)?(totals?|sum|summe|gesamt|average|mean)\\b.{0,20}");

  /**
   * Reads a column. Periods are named by the first other column, or else by their number. Where
   * those names repeat, as dates do, the next column before the demand joins them.
   *
   * @param orderBy the columns that put the periods in order; null for the order of the rows
   */
  public static DemandTable read(
      NamedTable file,
      String name,
      @Nullable List<String> orderBy,
      TableOptions options,
      int mostPeriods,
      InputFiles inputs) {
    InputTable table =
        InputTable.open(
            file,
            List.of(),
            Stream.concat(Stream.of(name), requireNonNullElse(orderBy, List.<String>of()).stream())
                .toList(),
            options,
            inputs);
    int column = table.column(name, "Set problem.column to the one that holds the demand.");
    int naming =
        IntStream.range(0, table.header().size())
            .filter(i -> i != column && !table.header().get(i).isEmpty())
            .findFirst()
            .orElse(-1);
    PeriodOrder order = PeriodOrder.of(table, orderBy, column);
    String tooMany =
        "the limit is "
            + Wording.count(mostPeriods, "period")
            + ". Use longer periods, or split the horizon.";
    List<Period> periods =
        table.rows(
            row -> {
              String label = naming < 0 ? "" : row.text(naming);
              if (isSummary(label)) {
                throw row.error(
                    Wording.quote(label)
                        + " looks like a summary, not a period. Delete the row, or rename it.");
              }
              if (row.count() > mostPeriods) {
                throw row.error(tooMany);
              }
              return new Period(
                  row.position(),
                  label,
                  naming + 1 < column ? row.text(naming + 1) : "",
                  row.nonNegative(column),
                  order.keys(row));
            });
    if (periods.size() > mostPeriods) {
      throw table.error(periods.get(mostPeriods).position(), tooMany);
    }
    return of(order.sort(periods, table, inputs::note));
  }

  private static DemandTable of(List<Period> periods) {
    List<String> labels =
        IntStream.range(0, periods.size())
            .mapToObj(
                k ->
                    periods.get(k).label().isEmpty() ? "period " + (k + 1) : periods.get(k).label())
            .toList();
    List<String> joined =
        IntStream.range(0, periods.size())
            .mapToObj(k -> (labels.get(k) + " " + periods.get(k).qualifier()).strip())
            .toList();
    return new DemandTable(
        Set.copyOf(joined).size() > Set.copyOf(labels).size() ? joined : labels,
        periods.stream().map(Period::arrivals).toList());
  }

  /** Returns whether a label names a total or an average, as spreadsheets add them. */
  public static boolean isSummary(String label) {
    return TOTAL.matcher(label).matches();
  }
}
