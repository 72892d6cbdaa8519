package dev.monro.input.history;

import dev.monro.input.InputTable;
import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import dev.monro.input.format.RowError;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * How to read the rows of a history that has timestamps. Each segment is tallied where it lies.
 *
 * @param counted the column of counts; negative if each row is one arrival
 */
record TimestampedRows(TimestampColumns when, DateOrder order, @Nullable ZoneId zone, int counted)
    implements Serializable {

  /** Sums over rows. Those of a table's segments merge into those of the whole. */
  interface Tally<A> extends Serializable {
    /** Takes a row, its minute since the beginning of day 0, and its arrivals. */
    void add(TableRow row, long minute, double arrivals);

    void merge(A other);
  }

  /** Makes an empty tally, on any machine. */
  interface Fresh<A> extends Supplier<A>, Serializable {}

  private record Segment<A>(Breakdown<A> rows, Set<String> remarks) implements Serializable {}

  /**
   * Returns the tally of all rows but totals.
   *
   * @param read the other columns that the tally reads
   */
  <A extends Tally<A>> A tally(
      InputTable table,
      TablePreview preview,
      IntStream read,
      Fresh<A> fresh,
      Consumer<String> notes) {
    int[] labels =
        Breakdown.columns(preview, column -> !when.has(column) && column != counted, counted >= 0);

    table.select(
        Stream.of(read, IntStream.of(when.date(), when.time(), counted), Arrays.stream(labels))
            .flatMapToInt(columns -> columns));
    List<Segment<A>> segments =
        table.scan(row -> segment(row, new Breakdown<A>(labels, counted >= 0), fresh));
    segments.stream().flatMap(own -> own.remarks().stream()).distinct().sorted().forEach(notes);
    return segments.stream()
        .map(Segment::rows)
        .reduce((some, more) -> some.merge(more, Tally::merge))
        .orElseThrow()
        .details(table, preview, notes);
  }

  private <A extends Tally<A>> Segment<A> segment(
      TableRow row, Breakdown<A> rows, Supplier<A> fresh) {
    TimestampReader reader = new TimestampReader(when, order, zone);
    Set<String> remarks = new HashSet<>();
    while (row.next()) {
      long seconds;
      try {
        seconds = reader.seconds(row);
      } catch (RowError untimed) {
        if (rows.leavesOut(row, IntStream.of(when.date(), when.time(), 0))) {
          continue;
        }
        throw untimed;
      }
      if (counted >= 0 && row.isEmpty(counted)) {
        remarks.add(
            "Empty counts in the history are read as 0. Delete a day whose counts are unknown.");
      }
      double arrivals = counted < 0 ? 1 : row.isEmpty(counted) ? 0 : row.nonNegative(counted);
      // The beginning of a period may have been rounded down in a spreadsheet.
      rows.tallyOf(row, arrivals, fresh)
          .add(row, Math.floorDiv(seconds + (counted < 0 ? 0 : 30), 60), arrivals);
    }
    reader.remark().ifPresent(remarks::add);
    return new Segment<>(rows, remarks);
  }
}
