package dev.monro.input.history;

import dev.monro.input.InputTable;
import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import dev.monro.settings.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Where a table says when each row happened.
 *
 * @param date the column of timestamps, or of dates
 * @param time the column of times of day; negative if the timestamps have them
 */
record TimestampColumns(int date, int time) implements Serializable {
  private static final String TEMPORAL =
      ".*(time|date|stamp|arriv|creat|start|interval|epoch|when).*|ts|day";
  private static final String ARRIVAL =
      ".*(arriv|creat|open|receiv|offer|queued|start|begin|from).*|timestamp|datetime|date|time|interval|hour";

  /** Returns the columns; null if the table has none. */
  static @Nullable TimestampColumns of(
      InputTable table, TablePreview preview, @Nullable List<String> named) {
    if (named != null) {
      int[] found =
          named.stream()
              .mapToInt(
                  name ->
                      table.column(
                          name,
                          "Set problem.timestamp to the one that says when each row arrived."))
              .toArray();
      return new TimestampColumns(found[0], found.length > 1 ? found[1] : -1);
    }
    List<Integer> dated =
        preview.columns(
            column ->
                preview.mostly(
                    column,
                    cell ->
                        preview.isNumeric(column)
                            ? preview.isNamed(column, TEMPORAL)
                                && !preview.isNamed(column, "day")
                                && (DateText.serial(cell) != null
                                    || DateText.isUnixTime(cell)
                                    || DateText.isDate(cell))
                            : DateText.isDate(cell)));
    List<Integer> stamped =
        dated.stream()
            .filter(column -> preview.cells(column).anyMatch(TimestampColumns::hasTime))
            .toList();
    if (!stamped.isEmpty()) {
      return new TimestampColumns(only(stamped, preview), -1);
    }
    List<Integer> timed =
        preview.columns(
            column ->
                !dated.contains(column)
                    && !preview.isNamed(column, ".*(duration|wait|talk|handl|hold|length|aht).*")
                    && preview.mostly(
                        column,
                        cell ->
                            ClockText.parse(cell, false) != null
                                || (preview.isNamed(column, "hour(ofday)?|hr|time(ofday)?")
                                    && ClockText.minute(cell) >= 0)));
    return dated.isEmpty() || timed.isEmpty()
        ? null
        : new TimestampColumns(only(dated, preview), only(timed, preview));
  }

  private static boolean hasTime(String cell) {
    return (cell.contains(":") && !cell.matches(".*[T ]00:00(:00)?Z?"))
        || DateText.isUnixTime(cell)
        || (DateText.serial(cell) != null && cell.matches(".*[.,]0*[1-9].*"));
  }

  private static int only(List<Integer> columns, TablePreview preview) {
    List<Integer> likely =
        columns.size() == 1
            ? columns
            : columns.stream().filter(column -> preview.isNamed(column, ARRIVAL)).toList();
    if (likely.size() != 1) {
      throw BadInputException.about(
          "timestamp",
          "is needed: the history has times in the columns "
              + preview.names(columns)
              + ". Set it to the one that says when each row arrived.");
    }
    return likely.get(0);
  }

  /**
   * What a segment shows of the order of its dates: the first that settles it, or else the first
   * that needs it.
   */
  private record Evidence(String text, long position, @Nullable DateOrder order)
      implements Serializable {}

  /** Returns the order of the dates, by the first that makes sense one way only. */
  DateOrder order(InputTable table, TablePreview preview) {
    if (preview.cells(date).map(DateText::datePart).noneMatch(DateText::dependsOnOrder)) {
      return DateOrder.DAY_FIRST;
    }
    List<Evidence> found = table.scan(this::evidence);
    return found.stream()
        .map(Evidence::order)
        .filter(Objects::nonNull)
        .findFirst()
        .orElseThrow(
            () -> DateText.ambiguous(found.get(0).text(), table.place(found.get(0).position())));
  }

  private Evidence evidence(TableRow row) {
    Evidence first = new Evidence("", 0, null);
    for (String latest = "?"; row.next(); ) {
      if (row.text(date).startsWith(latest) || row.text(date).isEmpty()) {
        continue;
      }
      latest = DateText.datePart(row.text(date));
      Set<DateOrder> orders = DateText.orders(latest);
      if (orders.size() == 1) {
        return new Evidence(latest, row.position(), orders.iterator().next());
      }
      first = first.text().isEmpty() ? new Evidence(latest, row.position(), null) : first;
      latest = latest.isEmpty() ? "?" : latest;
    }
    return first;
  }
}
