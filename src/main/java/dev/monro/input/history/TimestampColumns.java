package dev.monro.input.history;

import dev.monro.input.InputTable;
import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import dev.monro.settings.BadInputException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a table says when each row happened.
 *
 * @param date the column of timestamps, or of dates
 * @param time the column of times of day; negative if the timestamps have them
 * @param digits how many digits a time has in full, if times have no colons; otherwise 0
 */
record TimestampColumns(int date, int time, int digits) implements Serializable {
  private static final String TEMPORAL =
      ".*(time|date|stamp|arriv|creat|start|interval|epoch|when).*|ts|day";
  private static final String ARRIVAL =
      ".*(arriv|creat|open|receiv|offer|queued|start|begin|from).*|timestamp|datetime|date|time|interval|hour";

  private static final String CLOCK = "(?!.*date).*(time|interval|start|period|slot|hour|hhmm).*";
  private static final String LENGTH =
      ".*(duration|wait|talk|handl|hold|length|aht|wrap|acw|avg|average|speed).*|asa|(q|ser)time";
  private static final String UNNAMED = "column\\d+";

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
      return of(found[0], found.length > 1 ? found[1] : -1, preview);
    }
    List<Integer> dated = new ArrayList<>(preview.columns(column -> hasDates(preview, column)));
    // A time such as 101523 may pass for a date.
    if (dated.stream().anyMatch(column -> !preview.isNamed(column, CLOCK))) {
      dated.removeIf(column -> hasBareClocks(preview, column));
    }
    List<Integer> stamped =
        dated.stream()
            .filter(column -> preview.cells(column).anyMatch(TimestampColumns::hasTime))
            .toList();
    if (!stamped.isEmpty()) {
      return of(only(stamped, preview), -1, preview);
    }
    List<Integer> timed =
        preview.columns(
            column ->
                !dated.contains(column)
                    && !preview.isNamed(column, LENGTH)
                    && preview.mostly(
                        column,
                        cell ->
                            ClockText.parse(cell, false) != null
                                || (preview.isNamed(column, "hour(ofday)?|hr|time(ofday)?")
                                    && ClockText.minute(cell) >= 0)));
    if (timed.isEmpty()) {
      timed = preview.columns(column -> !dated.contains(column) && hasBareClocks(preview, column));
    }
    return dated.isEmpty() || timed.isEmpty()
        ? null
        : of(only(dated, preview), only(timed, preview), preview);
  }

  private static TimestampColumns of(int date, int time, TablePreview preview) {
    return new TimestampColumns(
        date, time, time < 0 ? 0 : ClockText.digits(preview.cells(time).toList()));
  }

  /** Returns whether a column is one of these. */
  boolean has(int column) {
    return column == date || column == time;
  }

  private static boolean hasDates(TablePreview preview, int column) {
    if (!preview.isNumeric(column)) {
      return preview.mostly(column, DateText::isDate);
    }
    if (preview.isNamed(column, "day|" + UNNAMED)) {
      return preview.cells(column).allMatch(cell -> DateText.isDate(cell) || Totals.isLabel(cell))
          || (column == 0 && preview.mostly(column, DateText::isUnixTime));
    }
    return preview.isNamed(column, TEMPORAL)
        && !preview.isNamed(column, LENGTH)
        && preview.mostly(
            column,
            cell ->
                DateText.serial(cell) != null
                    || DateText.isUnixTime(cell)
                    || DateText.isDate(cell));
  }

  private static boolean hasBareClocks(TablePreview preview, int column) {
    List<String> cells = preview.cells(column).toList();
    return preview.isNamed(column, UNNAMED)
        ? ClockText.areIntervals(cells)
        : preview.isNamed(column, CLOCK)
            && !preview.isNamed(column, LENGTH)
            && ClockText.digits(cells) > 0;
  }

  private static boolean hasTime(String given) {
    String cell = DateText.withColons(given);
    return (cell.matches(".*\\d:\\d.*") && !cell.matches(".*[T ]00:00(:00)?Z?"))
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

  /** Returns the order of the dates. */
  DateOrder order(InputTable table, TablePreview preview) {
    if (preview.cells(date).map(DateText::datePart).noneMatch(DateText::dependsOnOrder)) {
      return DateOrder.DAY_FIRST;
    }
    Map<String, Long> found = new LinkedHashMap<>();
    table.scan(this::dates).forEach(own -> own.forEach(found::putIfAbsent));
    return DateText.order(found.keySet(), text -> table.place(found.getOrDefault(text, 0L)));
  }

  /** Returns where a segment's dates first occur, up to one that makes sense in one order only. */
  private Map<String, Long> dates(TableRow row) {
    Map<String, Long> found = new LinkedHashMap<>();
    for (String latest = "?"; found.size() < ArrivalCounts.MOST_DAYS && row.next(); ) {
      if (!row.text(date).startsWith(latest)) {
        latest = DateText.datePart(row.text(date));
        if (found.putIfAbsent(latest, row.position()) == null
            && DateText.orders(latest).size() == 1) {
          break;
        }
        latest = latest.length() < 6 ? "?" : latest;
      }
    }
    return found;
  }
}
