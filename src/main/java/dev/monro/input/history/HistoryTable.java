package dev.monro.input.history;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.input.TablePreview;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A history's table, in whichever of its forms it has. */
public final class HistoryTable {
  private static final List<String> USUAL_NAMES =
      List.of(
          "timestamp",
          "datetime",
          "date",
          "time",
          "period",
          "interval",
          "hour",
          "when",
          "arrival",
          "arrival time",
          "arrived",
          "created",
          "created at",
          "start",
          "start time",
          "calls",
          "count");

  private static final int FIRST_CELLS = 12;

  private final InputTable table;
  private final TablePreview preview;
  private final HistorySettings settings;

  /** Null for a grid. */
  private final @Nullable TimestampedHistory timestamped;

  /** Finds its form. Takes also the column of counts, if the job names it. */
  public HistoryTable(
      NamedTable file,
      @Nullable String column,
      HistorySettings settings,
      TableOptions options,
      InputFiles inputs) {
    InputTable opened =
        InputTable.open(
            file,
            Stream.concat(
                    USUAL_NAMES.stream(),
                    requireNonNullElse(settings.timestamp(), List.<String>of()).stream())
                .toList(),
            Stream.ofNullable(column).toList(),
            options,
            inputs);
    TablePreview preview = previewOf(opened, inputs::note);
    TimestampColumns when = TimestampColumns.of(opened, preview, settings.timestamp());
    if (when == null && column != null) {
      throw opened.headerError(
          "problem.column is set, but no column has dates with times of day. Set problem.timestamp"
              + " to it; or, for a column for each day, remove problem.column.");
    }
    this.table =
        opened.withNumbers(
            preview.columns(own -> preview.isNumeric(own) && (when == null || !when.has(own))));
    this.preview = preview;
    this.settings = settings;
    this.timestamped =
        when == null
            ? null
            : TimestampedHistory.of(table, preview, when, column, settings, inputs::note);
  }

  /** A header that has a date or a time where the rows have theirs is itself a row. */
  private static TablePreview previewOf(InputTable table, Consumer<String> notes) {
    List<Integer> top = moments(table.header());
    BadInputException mismatch = null;
    try {
      TablePreview preview = TablePreview.of(table);
      if (!hasMoments(preview, top)) {
        return preview;
      }
    } catch (BadInputException e) {
      // Parts without headers seem to have different ones.
      if (table.isOrdered() || top.isEmpty()) {
        throw e;
      }
      mismatch = e;
    }
    table.dropHeader(HistoryTable::isMoment);
    TablePreview preview = TablePreview.of(table);
    if (mismatch != null && !hasMoments(preview, top)) {
      throw mismatch;
    }
    notes.accept(
        "The history has no header. Its columns are called \"column 1\", \"column 2\" and so on.");
    return preview;
  }

  private static boolean hasMoments(TablePreview preview, List<Integer> columns) {
    return !columns.isEmpty()
        && 2
                * preview.rows().stream()
                    .filter(row -> !Collections.disjoint(moments(row), columns))
                    .count()
            > preview.rows().size();
  }

  /** Returns where a row has moments among its first cells, which may not have been split. */
  private static List<Integer> moments(List<String> row) {
    List<String> cells = row.size() == 1 ? List.of(row.get(0).split("[,;\t|]", -1)) : row;
    return IntStream.range(0, Math.min(cells.size(), FIRST_CELLS))
        .filter(k -> isMoment(cells.get(k)) || (k == 0 && isMoment(row.get(0))))
        .boxed()
        .toList();
  }

  private static boolean isMoment(String cell) {
    return DateText.isDate(cell)
        || DateText.isUnixTime(cell)
        || ClockText.parse(cell, false) != null;
  }

  /** Returns the names of the columns that hold handle times, without reading any more rows. */
  public List<String> handleColumns() {
    return timestamped == null
        ? List.of()
        : new CallColumns(preview.header()).handling().stream().map(preview.header()::get).toList();
  }

  /**
   * Returns what its columns say of handle times and patience, in the periods of its arrivals.
   *
   * @param handleColumn that of the handle times, if the job names it
   */
  public Optional<CallTimes> callTimes(
      @Nullable String handleColumn, ArrivalHistory periods, Consumer<String> notes) {
    if (timestamped == null && handleColumn != null) {
      throw table.headerError(
          "the history is a grid of counts, so it has no column of handle times. Set"
              + " problem.handle-time to their mean, as in 220s.");
    }
    return timestamped == null
        ? Optional.empty()
        : CallSums.read(timestamped, handleColumn, periods, notes);
  }

  /** Returns the arrivals, without the days on which there were none. */
  public ArrivalHistory arrivals(Consumer<String> notes) {
    ArrivalHistory all =
        timestamped != null
            ? timestamped.arrivals(settings, notes)
            : GridHistory.read(table, preview, settings, notes);
    List<ArrivalHistory.Day> open = all.days().stream().filter(day -> day.total() > 0).toList();
    if (open.isEmpty()) {
      throw table.headerError(
          "the history has no arrivals. Check the column of counts, and opens and closes.");
    }
    if (open.size() < all.days().size()) {
      notes.accept(
          "Days without arrivals are taken to be closed, and are left out: "
              + Wording.some(
                  all.days().stream()
                      .filter(day -> day.total() == 0)
                      .map(ArrivalHistory.Day::name)
                      .toList(),
                  5)
              + ".");
    }
    notes.accept(
        "The history has "
            + Wording.count(
                Math.round(open.stream().mapToDouble(ArrivalHistory.Day::total).sum()), "arrival")
            + " on "
            + Wording.count(open.size(), "day")
            + ", from "
            + Wording.printable(open.get(0).name())
            + " to "
            + Wording.printable(open.get(open.size() - 1).name())
            + ", of "
            + Wording.count(all.periods().size(), "period")
            + (all.hasTimes()
                ? " of " + Wording.count(all.minutes(), "minute") + " from " + all.periods().get(0)
                : "")
            + ".");
    return all.with(open);
  }
}
