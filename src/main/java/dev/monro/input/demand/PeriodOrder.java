package dev.monro.input.demand;

import dev.monro.input.InputTable;
import dev.monro.input.TableRow;
import dev.monro.input.format.IsoTime;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The order of a table's periods: by the columns that the job names, or else that of its rows. Rows
 * in several files have none, so there a column must show it by stepping evenly: hours, dates or
 * times.
 *
 * @param named whether the job names the columns, or they are only those that might show the order
 */
record PeriodOrder(List<Integer> columns, boolean named) implements Serializable {
  static PeriodOrder of(InputTable table, @Nullable List<String> orderBy, int demand) {
    if (orderBy != null) {
      return new PeriodOrder(
          orderBy.stream()
              .map(
                  name ->
                      table.column(
                          name,
                          "Set problem.order-by to the columns that put the periods in order."))
              .toList(),
          true);
    }
    return new PeriodOrder(
        IntStream.range(0, table.isOrdered() ? 0 : table.header().size())
            .filter(i -> i != demand)
            .boxed()
            .toList(),
        false);
  }

  List<Double> keys(TableRow row) {
    return columns.stream()
        .map(
            column ->
                named || row.text(column).matches("-?\\d{1,15}")
                    ? row.moment(column)
                    : IsoTime.seconds(row.text(column)))
        .toList();
  }

  List<Period> sort(List<Period> periods, InputTable table, Consumer<String> notes) {
    if (named) {
      List<Period> sorted =
          periods.stream()
              .sorted(
                  IntStream.range(0, columns.size())
                      .mapToObj(PeriodOrder::byKey)
                      .reduce(Comparator::thenComparing)
                      .orElseThrow())
              .toList();
      for (int k = 1; k < sorted.size(); k++) {
        if (sorted.get(k).keys().equals(sorted.get(k - 1).keys())) {
          throw table.error(
              sorted.get(k).position(),
              "problem.order-by does not tell this period from that at "
                  + table.place(sorted.get(k - 1).position())
                  + ". Add a column to it, or keep one of the rows.");
        }
      }
      return sorted;
    }
    if (table.isOrdered() || periods.size() == 1) {
      return periods;
    }
    Map<List<Period>, String> orders = new LinkedHashMap<>();
    for (int key = 0; key < columns.size(); key++) {
      List<Period> sorted = periods.stream().sorted(byKey(key)).toList();
      if (stepsEvenly(sorted, key)) {
        orders.putIfAbsent(sorted, table.header().get(columns.get(key)));
      }
    }
    if (orders.size() != 1) {
      throw table.headerError(
          "the table is in several files, so its rows have no order, and no one column shows it."
              + " Set problem.order-by to the columns that put the periods in order.");
    }
    notes.accept(
        "The table is in several files, so its periods are put in order by the column "
            + Wording.quote(orders.values().iterator().next())
            + ". problem.order-by names another.");
    return orders.keySet().iterator().next();
  }

  private static Comparator<Period> byKey(int key) {
    return Comparator.comparing(period -> period.keys().get(key));
  }

  private static boolean stepsEvenly(List<Period> sorted, int key) {
    double[] steps =
        IntStream.range(1, sorted.size())
            .mapToDouble(k -> sorted.get(k).keys().get(key) - sorted.get(k - 1).keys().get(key))
            .distinct()
            .toArray();
    return steps.length == 1 && steps[0] > 0;
  }
}
