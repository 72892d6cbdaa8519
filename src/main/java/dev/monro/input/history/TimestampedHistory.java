package dev.monro.input.history;

import dev.monro.input.InputTable;
import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.time.LocalDate;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A history with a row for each timestamp and its count, or a row for each arrival. Each segment is
 * counted where it lies.
 */
final class TimestampedHistory {
  private static final String COUNT =
      "(n|num|number|no|total)?(of)?(count|calls?|arrivals?|demand|volume|offered|contacts|tickets|orders|quantity)(offered|count|volume)?|n";

  private TimestampedHistory() {}

  static ArrivalHistory read(
      InputTable table,
      TablePreview preview,
      TimestampColumns when,
      @Nullable String column,
      HistorySettings settings,
      Consumer<String> notes) {
    int counted =
        column != null
            ? table.column(column, "Set problem.column to the one that holds the counts.")
            : countColumn(preview, when, settings, notes);
    DateOrder order =
        settings.dateOrder() != null ? settings.dateOrder() : when.order(table, preview);

    int origin = settings.origin();
    ZoneId zone = settings.zone();
    table.select(IntStream.of(when.date(), when.time(), counted));
    ArrivalCounts counts =
        table
            .scan(
                row ->
                    count(
                        row,
                        new TimestampReader(when, order, zone),
                        counted,
                        new ArrivalCounts(origin, counted < 0)))
            .stream()
            .reduce(ArrivalCounts::merge)
            .orElseThrow();
    if (counted < 0 && counts.looksLikeGrid()) {
      throw BadInputException.about(
          "column",
          "is needed: the history has one row for each period, so it is not a list of arrivals. Set"
              + " it to the column of counts.");
    }
    return counts.history(
        settings,
        (number, arrivals) ->
            new ArrivalHistory.Day(
                LocalDate.ofEpochDay(number).toString(), LocalDate.ofEpochDay(number), arrivals),
        notes);
  }

  private static ArrivalCounts count(
      TableRow row, TimestampReader reader, int counted, ArrivalCounts counts) {
    while (row.next()) {
      long seconds = reader.seconds(row);
      if (counted >= 0 && row.isEmpty(counted)) {
        counts.remark(
            "Empty counts in the history are read as 0. Delete a day whose counts are unknown.");
      }
      // The beginning of a period may have been rounded down in a spreadsheet.
      if (!counts.add(
          Math.floorDiv(seconds + (counted < 0 ? 0 : 30), 60),
          counted < 0 ? 1 : row.isEmpty(counted) ? 0 : row.nonNegative(counted))) {
        throw row.error(
            "the limit is "
                + Wording.count(ArrivalCounts.MOST_DAYS, "day")
                + ". Keep the recent ones.");
      }
    }
    reader.remark().ifPresent(counts::remark);
    return counts;
  }

  /** Returns the column of counts; negative for a list of arrivals. */
  private static int countColumn(
      TablePreview preview,
      TimestampColumns when,
      HistorySettings settings,
      Consumer<String> notes) {
    List<Integer> numeric =
        preview.columns(
            column -> column != when.date() && column != when.time() && preview.isNumeric(column));
    // A list of calls may number them in a column named "call".
    List<Integer> named =
        numeric.stream()
            .filter(
                column ->
                    preview.isNamed(column, COUNT) && !preview.isNamed(column, "call|arrival"))
            .toList();
    if (settings.period() != null && named.isEmpty()) {
      return -1;
    }
    boolean onTheMinute =
        preview
            .cells(when.time() < 0 ? when.date() : when.time())
            .noneMatch(cell -> cell.matches(".*\\d:\\d\\d:(?!00).*"));
    List<Integer> likely =
        named.isEmpty() && onTheMinute
            ? numeric.stream()
                .filter(column -> !preview.isNamed(column, ".*(id|duration|seconds|wait|time)|"))
                .toList()
            : named;
    if (likely.size() != 1) {
      throw BadInputException.about(
          likely.isEmpty() ? "period" : "column",
          "is needed. If each row is one arrival, set period, as in period = 15m. If the rows have"
              + " counts, set column to their column"
              + (numeric.isEmpty() ? "." : ": " + preview.names(numeric) + "."));
    }
    notes.accept(
        "The history's counts are read from the column "
            + preview.names(likely)
            + ". problem.column names another.");
    return likely.get(0);
  }
}
