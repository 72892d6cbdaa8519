package dev.monro.input.history;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.TableOptions;
import dev.monro.input.TablePreview;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a history in whichever of its forms it has, and leaves out the days on which nothing
 * arrived.
 */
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

  private HistoryTable() {}

  /** Takes also the column of counts, if the job names it. */
  public static ArrivalHistory read(
      Location file,
      @Nullable String column,
      HistorySettings settings,
      TableOptions options,
      InputFiles inputs) {
    InputTable table =
        InputTable.open(
            file,
            Stream.concat(
                    USUAL_NAMES.stream(),
                    requireNonNullElse(settings.timestamp(), List.<String>of()).stream())
                .toList(),
            Stream.ofNullable(column).toList(),
            options,
            inputs);
    TablePreview preview = TablePreview.of(table);
    TimestampColumns when = TimestampColumns.of(table, preview, settings.timestamp());
    if (when == null && column != null) {
      throw table.headerError(
          "problem.column is set, but no column has dates with times of day. Set problem.timestamp"
              + " to it; or, for a column for each day, remove problem.column.");
    }
    InputTable numbered =
        table.withNumbers(
            preview.columns(
                own ->
                    preview.isNumeric(own)
                        && (when == null || (own != when.date() && own != when.time()))));
    ArrivalHistory all =
        when != null
            ? TimestampedHistory.read(numbered, preview, when, column, settings, inputs::note)
            : GridHistory.read(numbered, preview, settings, inputs::note);
    List<ArrivalHistory.Day> open = all.days().stream().filter(day -> day.total() > 0).toList();
    if (open.isEmpty()) {
      throw table.headerError(
          "the history has no arrivals. Check the column of counts, and opens and closes.");
    }
    if (open.size() < all.days().size()) {
      inputs.note(
          "Days without arrivals are taken to be closed, and are left out: "
              + Wording.some(
                  all.days().stream()
                      .filter(day -> day.total() == 0)
                      .map(ArrivalHistory.Day::name)
                      .toList(),
                  5)
              + ".");
    }
    inputs.note(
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
