package dev.monro.input.history;

import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads how the calls of a row went, be it one call or an interval's. A column that is absent is
 * null, or -1.
 *
 * @param handling the columns that add up to a handle time
 * @param spansWait whether that is a call's whole length, which one that nobody answered has too
 */
record CallReader(
    boolean listed,
    List<DurationColumn> handling,
    boolean spansWait,
    @Nullable DurationColumn waited,
    @Nullable DurationColumn timeToAbandon,
    int answered,
    int abandoned,
    int outcome)
    implements Serializable {
  private static final Pattern GAVE_UP =
      Pattern.compile("(?i)aband|lost|missed|unanswered|no[t]?.?answer");
  private static final Pattern HUNG_UP = Pattern.compile("(?i)\\bh[au]ng|drop");
  private static final Pattern UNSERVED =
      Pattern.compile("(?i)phantom|voice.?mail|busy|blocked|failed|overflow");

  /**
   * A row's calls.
   *
   * @param handleTime the mean over those answered; NaN if unknown
   * @param waited the seconds that all of them waited together; NaN if unknown
   */
  record Calls(double answered, double handleTime, double abandoned, double waited) {}

  /** Takes also the column of handle times, if the job names it. */
  static CallReader of(TimestampedHistory history, @Nullable String handleColumn) {
    TablePreview preview = history.preview();
    CallColumns columns = new CallColumns(preview.header());
    int counted = history.rows().counted();
    // Among single calls, "answered" may be the moment at which one was.
    IntUnaryOperator tallying =
        column ->
            column < 0 || (counted < 0 && preview.cells(column).anyMatch(cell -> cell.length() > 5))
                ? -1
                : column;
    int answered = tallying.applyAsInt(columns.answered());
    int abandoned = tallying.applyAsInt(columns.abandoned());
    int calls = counted < 0 ? -1 : answered >= 0 ? answered : counted;
    List<Integer> handling =
        handleColumn == null
            ? columns.handling()
            : List.of(
                history.table().column(handleColumn, "Name the one that holds handle times."));
    boolean patience =
        columns.waited() >= 0
            && (abandoned >= 0 || (counted < 0 && (answered >= 0 || columns.outcome() >= 0)));
    return new CallReader(
        counted < 0,
        handling.stream().map(column -> DurationColumn.of(preview, column, calls)).toList(),
        handling.contains(columns.duration()),
        patience ? DurationColumn.of(preview, columns.waited(), calls) : null,
        patience && columns.timeToAbandon() >= 0
            ? DurationColumn.of(preview, columns.timeToAbandon(), counted < 0 ? -1 : abandoned)
            : null,
        answered,
        abandoned,
        counted < 0 ? columns.outcome() : -1);
  }

  /** Returns the columns of waits. */
  Stream<DurationColumn> waits() {
    return Stream.concat(Stream.ofNullable(waited), Stream.ofNullable(timeToAbandon));
  }

  /** Returns the column that says who hung up. */
  int hangUps() {
    return abandoned >= 0 ? abandoned : answered >= 0 ? answered : outcome;
  }

  IntStream columns() {
    return IntStream.concat(
        Stream.concat(handling.stream(), waits()).mapToInt(DurationColumn::column),
        IntStream.of(answered, abandoned, outcome));
  }

  Calls read(TableRow row, double arrivals) {
    if (listed) {
      return call(row);
    }
    double lost = count(row, abandoned);
    double served = answered >= 0 ? count(row, answered) : Math.max(0, arrivals - lost);
    double wait = seconds(waited, row, served);
    double lostWait = seconds(timeToAbandon, row, lost);
    // Without a time of their own, those who hung up are taken to have waited as the others did.
    return new Calls(
        served,
        handleTime(row, served),
        lost,
        (served > 0 ? served * wait : 0)
            + (lost > 0 ? lost * (Double.isNaN(lostWait) ? wait : lostWait) : 0));
  }

  private Calls call(TableRow row) {
    double handleTime = handleTime(row, 1);
    String fate = outcome < 0 ? "" : row.text(outcome);
    boolean unserved = UNSERVED.matcher(fate).find();
    // A caller may also hang up at the end of a conversation.
    boolean lost =
        abandoned >= 0
            ? row.flag(abandoned)
            : answered >= 0
                ? !row.flag(answered) && !unserved
                : GAVE_UP.matcher(fate).find()
                    || (HUNG_UP.matcher(fate).find() && (spansWait || !(handleTime > 0)));
    double lostWait = lost ? seconds(timeToAbandon, row, 1) : Double.NaN;
    return new Calls(
        lost || unserved ? 0 : 1,
        handleTime,
        lost ? 1 : 0,
        lostWait > 0 ? lostWait : seconds(waited, row, 1));
  }

  private double handleTime(TableRow row, double calls) {
    double sum = handling.isEmpty() ? Double.NaN : handling.get(0).seconds(row, calls);
    for (int part = 1; part < handling.size(); part++) {
      double seconds = handling.get(part).seconds(row, calls);
      sum += Double.isNaN(seconds) ? 0 : seconds;
    }
    return sum;
  }

  private static double seconds(@Nullable DurationColumn column, TableRow row, double calls) {
    return column == null ? Double.NaN : column.seconds(row, calls);
  }

  private static double count(TableRow row, int column) {
    return column < 0 || row.isEmpty(column) || row.text(column).equals("-")
        ? 0
        : row.nonNegative(column);
  }
}
