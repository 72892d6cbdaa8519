package dev.monro.input.history;

import dev.monro.input.InputTable;
import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A history with a column for each day and a row for each period, or the other way round. */
final class GridHistory {
  private static final int MOST_CELLS = 5_000_000;
  private static final String LABEL =
      "(period|time|hour|interval|slot|index|step|start)(start|ofday)?|t|hr|unnamed:0|";

  private GridHistory() {}

  /** A row's label and its counts, of which an empty one is NaN. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Line(String label, double[] counts) implements Serializable {
    Line plus(Line other) {
      return new Line(
          label,
          Vectors.of(
              counts.length,
              k ->
                  Double.isNaN(counts[k])
                      ? other.counts[k]
                      : counts[k] + (Double.isNaN(other.counts[k]) ? 0 : other.counts[k])));
    }
  }

  static ArrivalHistory read(
      InputTable table, TablePreview preview, HistorySettings settings, Consumer<String> notes) {
    List<String> header = withColons(preview.header());
    IntPredicate timed = column -> ClockText.parse(header.get(column), false) != null;
    boolean dayARow = 2 * preview.columns(timed).size() >= header.size();
    int naming = naming(preview, dayARow ? timed.negate() : column -> true, dayARow);
    if (!dayARow && naming == 0 && preview.isNamed(0, Breakdown.SPLIT)) {
      throw table.headerError(
          "the rows are named by "
              + preview.names(List.of(0))
              + ", and have no times of day. Add a column of times, or head each column with its"
              + " time, as in 09:30.");
    }
    if (!dayARow && preview.mostly(0, DateText::isDate) && !preview.isNumeric(0)) {
      throw table.headerError(
          "the rows have dates, but no times of day. Add the time to each, or give a column for"
              + " each period, headed by its time.");
    }
    List<Integer> counted =
        preview.columns(
            column ->
                dayARow
                    ? timed.test(column)
                    : column != naming
                        && !preview.isNamed(column, LABEL)
                        && !Totals.isLabel(header.get(column))
                        && !preview.isNamed(column, Breakdown.SPLIT)
                        && (preview.isNumeric(column)
                            || preview.cells(column).allMatch(GridHistory::isBlank)));
    int[] labels =
        Breakdown.columns(preview, column -> column != naming && !counted.contains(column), true);
    List<Integer> skipped =
        preview.columns(
            column ->
                column != naming
                    && !counted.contains(column)
                    && !header.get(column).isEmpty()
                    && Arrays.stream(labels).noneMatch(own -> own == column));
    if (counted.isEmpty()) {
      throw table.headerError(
          "no column has timestamps or counts. A history has a column for each day, or a column of"
              + " timestamps, which problem.timestamp can name.");
    }
    if (!skipped.isEmpty()) {
      notes.accept(
          "The history's columns "
              + preview.names(skipped)
              + " are not "
              + (dayARow ? "periods" : "days")
              + ", and are left out.");
    }
    List<Line> lines =
        pooled(
            table.scan(row -> lines(row, naming, counted, labels)).stream()
                .reduce((some, more) -> some.merge(more, List::addAll))
                .orElseThrow()
                .details(table, preview, notes),
            label -> dayARow ? isDate(label) : naming >= 0 && labels.length > 0,
            notes);
    List<String> across = counted.stream().map((dayARow ? header : preview.header())::get).toList();
    List<String> written =
        IntStream.range(0, lines.size())
            .mapToObj(
                k -> naming < 0 ? (dayARow ? "day " : "period ") + (k + 1) : lines.get(k).label())
            .toList();
    List<String> down = dayARow ? written : withColons(written);
    List<double[]> days =
        dayARow
            ? lines.stream().map(Line::counts).toList()
            : IntStream.range(0, across.size())
                .mapToObj(
                    day -> Vectors.of(lines.size(), period -> lines.get(period).counts()[day]))
                .toList();
    long blanks =
        days.stream()
            .filter(day -> Arrays.stream(day).anyMatch(count -> count > 0))
            .flatMapToDouble(Arrays::stream)
            .filter(Double::isNaN)
            .count();
    if (blanks > 0) {
      notes.accept(
          "In the history, "
              + Wording.count(blanks, "empty cell")
              + " on open days count as no arrivals.");
    }
    List<String> names = dayARow ? down : across;
    List<@Nullable LocalDate> dates = dates(names, settings.dateOrder(), table);
    BiFunction<Long, double[], ArrivalHistory.Day> day =
        (number, arrivals) -> {
          LocalDate date = dates.get(number.intValue());
          return new ArrivalHistory.Day(
              date != null ? date.toString() : names.get(number.intValue()), date, arrivals);
        };
    ArrivalHistory history =
        assemble(
            dayARow ? across : down,
            days.stream()
                .map(
                    own ->
                        Arrays.stream(own).map(count -> Double.isNaN(count) ? 0 : count).toArray())
                .toList(),
            dayARow
                || !down.equals(written)
                || naming > 0
                || (naming == 0
                    && (!preview.isNumeric(0)
                        || preview.isNamed(0, "hour.*|hr")
                        || preview.cells(0).anyMatch(cell -> cell.matches("0[.,]\\d*[1-9].*")))),
            table,
            settings,
            day,
            notes);
    return dates.stream().anyMatch(Objects::isNull)
        ? history
        : history.with(
            history.days().stream()
                .sorted(Comparator.comparing(ArrivalHistory.Day::name))
                .toList());
  }

  private static boolean isBlank(String cell) {
    return cell.matches("(?i)|-|n/?a|nan|null|closed|holiday");
  }

  /** Returns the column that names the rows: the first, unless another has the days or times. */
  private static int naming(TablePreview preview, IntPredicate among, boolean dayARow) {
    List<Integer> columns = preview.columns(among);
    return columns.stream()
        .filter(
            column ->
                dayARow
                    ? preview.mostly(column, GridHistory::isDate)
                        && !preview.isNamed(column, Breakdown.SPLIT)
                        && !Totals.isLabel(preview.header().get(column))
                    : preview.mostly(column, cell -> ClockText.parse(cell, false) != null)
                        || (preview.isNamed(column, LABEL) && hasIntervals(preview, column)))
        .findFirst()
        .orElse(
            dayARow
                ? columns.stream().findFirst().orElse(-1)
                : !preview.isNumeric(0) || preview.isNamed(0, LABEL) ? 0 : -1);
  }

  private static boolean isDate(String text) {
    return DateText.isDate(text) || DateText.serial(text) != null;
  }

  private static boolean hasIntervals(TablePreview preview, int column) {
    return ClockText.areIntervals(preview.cells(column).toList());
  }

  private static List<String> withColons(List<String> names) {
    return ClockText.areIntervals(names)
        ? names.stream().map(name -> ClockText.withColons(name, 4)).toList()
        : names;
  }

  private static Breakdown<List<Line>> lines(
      TableRow row, int naming, List<Integer> counted, int[] labels) {
    Breakdown<List<Line>> lines = new Breakdown<>(labels, true);
    while (row.next()) {
      boolean untimed =
          naming >= 0 && (row.text(naming).isEmpty() || Totals.isLabel(row.text(naming)));
      if (!untimed || !lines.leavesOut(row, IntStream.of(naming))) {
        Line line = line(row, naming, counted);
        double arrivals = Arrays.stream(line.counts()).filter(count -> count > 0).sum();
        lines.tallyOf(row, arrivals, ArrayList::new).add(line);
      }
    }
    return lines;
  }

  /** Adds up the lines that share a label of some kind, as those of several queues do. */
  private static List<Line> pooled(
      List<Line> lines, Predicate<String> kind, Consumer<String> notes) {
    Map<Object, Line> pooled = new LinkedHashMap<>();
    for (Line line : lines) {
      pooled.merge(kind.test(line.label()) ? line.label() : pooled.size(), line, Line::plus);
    }
    if (pooled.size() < lines.size()) {
      notes.accept(ArrivalCounts.repeatNote(lines.size() - pooled.size()));
    }
    return List.copyOf(pooled.values());
  }

  private static Line line(TableRow row, int naming, List<Integer> counted) {
    String label = naming < 0 ? "" : row.label(naming);
    if ((row.count() - 1) * counted.size() > MOST_CELLS) {
      throw row.error(
          "the limit is "
              + Wording.count(MOST_CELLS, "count")
              + ". Keep the recent days, or use longer periods.");
    }
    return new Line(
        label,
        counted.stream()
            .mapToDouble(column -> isBlank(row.text(column)) ? Double.NaN : row.nonNegative(column))
            .toArray());
  }

  private static List<@Nullable LocalDate> dates(
      List<String> names, @Nullable DateOrder given, InputTable table) {
    List<String> texts = names.stream().map(DateText::datePart).toList();
    DateOrder order = given != null ? given : DateText.order(texts, text -> table.headerPlace());
    List<@Nullable LocalDate> dates = new ArrayList<>();
    for (String text : texts) {
      LocalDateTime serial = DateText.serial(text);
      dates.add(serial != null ? serial.toLocalDate() : DateText.parse(text, order));
    }
    return dates;
  }

  private static ArrivalHistory assemble(
      List<String> periods,
      List<double[]> days,
      boolean mayBeTimes,
      InputTable table,
      HistorySettings settings,
      BiFunction<Long, double[], ArrivalHistory.Day> naming,
      Consumer<String> notes) {
    int[] minutes = periods.stream().mapToInt(ClockText::minute).toArray();
    List<String> untimed = periods.stream().filter(period -> ClockText.minute(period) < 0).toList();
    if (mayBeTimes && untimed.isEmpty()) {
      if (Arrays.stream(minutes).distinct().count() < minutes.length) {
        throw table.headerError(
            "two periods of the history have the same time. Keep one row for each, or write AM and"
                + " PM.");
      }
      // Times that fall back once, in a table that keeps its order, run past midnight.
      boolean wraps =
          table.isOrdered()
              && minutes[minutes.length - 1] < minutes[0]
              && IntStream.range(1, minutes.length).filter(k -> minutes[k] < minutes[k - 1]).count()
                  == 1
              && minutes.length > 2;
      int origin = settings.opening() < 0 && wraps ? minutes[0] : settings.origin();
      ArrivalCounts counts = new ArrivalCounts(origin, false);
      for (int day = 0; day < days.size(); day++) {
        for (int k = 0; k < minutes.length; k++) {
          counts.add(
              (long) day * ClockText.MINUTES_A_DAY
                  + origin
                  + Math.floorMod(minutes[k] - origin, ClockText.MINUTES_A_DAY),
              days.get(day)[k]);
        }
      }
      return counts.history(settings, naming, notes);
    }
    if (mayBeTimes && 2 * untimed.size() < periods.size()) {
      throw table.headerError(
          "the period "
              + Wording.quote(untimed.get(0))
              + " is not a time of day, as the others are. Write one such as 07:15.");
    }
    if (!table.isOrdered()) {
      throw table.headerError(
          "the history is in several files, so its rows have no order. Label each period with its"
              + " time of day.");
    }
    List<ArrivalHistory.Day> named =
        IntStream.range(0, days.size())
            .mapToObj(day -> naming.apply((long) day, days.get(day)))
            .toList();
    return settings.opening() >= 0 && settings.minutes() > 0
        ? ArrivalHistory.timed(
            settings.opening(), settings.minutes(), periods.size() * settings.minutes(), named)
        : new ArrivalHistory(periods, -1, settings.minutes(), 0, named);
  }
}
