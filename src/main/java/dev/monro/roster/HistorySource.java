package dev.monro.roster;

import dev.monro.input.InputFiles;
import dev.monro.input.TableOptions;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.CallTimes;
import dev.monro.input.history.HistorySettings;
import dev.monro.input.history.HistoryTable;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a job's history is, and how to read it. It is read once, however many scenarios use it.
 *
 * @param column that of the counts, if the job names it
 */
record HistorySource(
    String file, @Nullable String column, HistorySettings times, TableOptions reading) {
  private HistoryTable table(InputFiles inputs) {
    return inputs.once(
        this,
        HistoryTable.class,
        () -> new HistoryTable(inputs.table("history", file), column, times, reading, inputs));
  }

  private ArrivalHistory read(InputFiles inputs) {
    HistoryTable table = table(inputs);
    return inputs.once(table, ArrivalHistory.class, () -> table.arrivals(inputs::note));
  }

  /** Returns the weekdays that it has, as a job names them. */
  List<String> weekdays(InputFiles inputs) {
    return read(inputs).days().stream()
        .map(day -> weekdayOf(day, "by"))
        .distinct()
        .sorted()
        .map(Wording::key)
        .toList();
  }

  /** Returns the days that fall on a weekday, or all if there is none. */
  ArrivalHistory on(@Nullable DayOfWeek weekday, InputFiles inputs) {
    ArrivalHistory all = read(inputs);
    ArrivalHistory history =
        all.with(
            all.days().stream()
                .filter(day -> weekday == null || weekdayOf(day, "weekday") == weekday)
                .toList());
    if (history.days().isEmpty()) {
      throw BadInputException.about(
          "weekday", "is one on which the history has no arrivals. Name another.");
    }
    return history;
  }

  /**
   * Returns what the history's own columns say of handle times and patience; nothing if it has
   * none.
   *
   * @param handleColumn that of the handle times, if the job names it
   */
  Optional<CallTimes> callTimes(@Nullable String handleColumn, InputFiles inputs) {
    HistoryTable table = table(inputs);
    ArrivalHistory periods = read(inputs);
    Optional<?> found =
        inputs.once(
            Arrays.asList(table, handleColumn),
            Optional.class,
            () -> table.callTimes(handleColumn, periods, inputs::note));
    return found.map(CallTimes.class::cast);
  }

  /** Returns the names of the history's columns of handle times, which its header shows. */
  List<String> handleColumns(InputFiles inputs) {
    return table(inputs).handleColumns();
  }

  private static DayOfWeek weekdayOf(ArrivalHistory.Day day, String key) {
    return day.weekday()
        .orElseThrow(
            () ->
                BadInputException.about(
                    key,
                    "needs dates, and the history's day "
                        + Wording.quote(day.name())
                        + " has none. Head each column with its date or its weekday."));
  }
}
