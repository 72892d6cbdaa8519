package dev.monro.input.history;

import dev.monro.input.InputTable;
import dev.monro.input.TablePreview;
import dev.monro.settings.BadInputException;
import java.time.LocalDate;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A history with a row for each timestamp and its count, or a row for each arrival. */
record TimestampedHistory(InputTable table, TablePreview preview, TimestampedRows rows) {
  private static final String COUNT =
      "(n|num|number|no|total)?(of)?(count|calls?|arrivals?|demand|volume|offered|contacts|tickets|orders|quantity)(offered|count|volume)?|n";
  private static final String OFFERED =
      "#?(n|total)?(calls|contacts)?(offered|received|presented|incoming)(calls|contacts)?|nco";

  /** Takes also the column of counts, if the job names it. */
  static TimestampedHistory of(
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
    return new TimestampedHistory(
        table, preview, new TimestampedRows(when, order, settings.zone(), counted));
  }

  ArrivalHistory arrivals(HistorySettings settings, Consumer<String> notes) {
    int origin = settings.origin();
    boolean listed = rows.counted() < 0;
    ArrivalCounts counts =
        rows.tally(
            table, preview, IntStream.empty(), () -> new ArrivalCounts(origin, listed), notes);
    List<Integer> numeric = numeric(preview, rows.when());
    if (listed && !numeric.isEmpty() && counts.looksLikeGrid()) {
      throw BadInputException.about(
          "column",
          "is needed: the history has one row for each period, so it is not a list of arrivals. Set"
              + " it to the column of counts: "
              + preview.names(numeric)
              + ".");
    }
    noteUncounted(numeric, notes);
    int clock = rows.when().time() < 0 ? rows.when().date() : rows.when().time();
    if (!listed && preview.isNamed(clock, ".*end(ing)?(time)?")) {
      notes.accept(
          "The history's column "
              + preview.names(List.of(clock))
              + " is read as the beginning of each period. If it is the end, move it back by one.");
    }
    return counts.history(
        settings,
        (number, arrivals) ->
            new ArrivalHistory.Day(
                LocalDate.ofEpochDay(number).toString(), LocalDate.ofEpochDay(number), arrivals),
        notes);
  }

  /** Names the columns of numbers that may hold arrivals too. */
  private void noteUncounted(List<Integer> numeric, Consumer<String> notes) {
    CallColumns calls = new CallColumns(preview.header());
    if (rows.counted() >= 0 && rows.counted() == calls.answered() && calls.abandoned() >= 0) {
      notes.accept(
          "The history's counts are of answered calls, without those in "
              + preview.names(List.of(calls.abandoned()))
              + ", so they understate demand. Set problem.column to a column of all calls"
              + " offered.");
    }
    List<Integer> unread =
        numeric.stream()
            .filter(column -> column != rows.counted() && !calls.has(column))
            .filter(column -> !preview.isNamed(column, ".*id|call|arrival|unnamed:0|"))
            .toList();
    if (!unread.isEmpty()) {
      notes.accept(
          "These columns of the history are not counted as arrivals: "
              + preview.names(unread)
              + ".");
    }
  }

  private static List<Integer> numeric(TablePreview preview, TimestampColumns when) {
    return preview.columns(column -> !when.has(column) && preview.isNumeric(column));
  }

  /** Returns the column of counts; negative for a list of arrivals. */
  private static int countColumn(
      TablePreview preview,
      TimestampColumns when,
      HistorySettings settings,
      Consumer<String> notes) {
    List<Integer> numeric = numeric(preview, when);
    boolean onTheMinute =
        preview
            .cells(when.time() < 0 ? when.date() : when.time())
            .map(cell -> ClockText.withColons(DateText.withColons(cell), when.digits()))
            .noneMatch(cell -> cell.matches(".*\\d:\\d\\d:(?!00).*"));
    // Only an interval's row has several calls answered.
    CallColumns calls = new CallColumns(preview.header());
    boolean intervals =
        onTheMinute
            && (settings.period() == null
                || (Math.min(calls.answered(), calls.abandoned()) >= 0
                    && preview
                        .cells(calls.answered())
                        .anyMatch(cell -> cell.matches("[2-9]|\\d{2,4}"))));
    List<Integer> offered =
        numeric.stream().filter(column -> intervals && preview.isNamed(column, OFFERED)).toList();
    // A list of calls may number them in a column named "call".
    List<Integer> counts =
        numeric.stream()
            .filter(
                column ->
                    preview.isNamed(column, COUNT) && !preview.isNamed(column, "call|arrival"))
            .toList();
    List<Integer> named = counts.size() == 1 || offered.isEmpty() ? counts : offered;
    if (settings.period() != null && named.isEmpty() && !intervals) {
      return -1;
    }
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
