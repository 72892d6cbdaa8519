package dev.monro.input.history;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.TableOptions;
import dev.monro.input.TableRow;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads the shifts that people can work. */
public final class ShiftTable {
  private static final int MOST_SHIFTS = 500;
  private static final String REMEDY =
      "A table of shifts needs the columns shift, start, end and cost.";

  /**
   * One shift.
   *
   * @param hours its start and end, for people to read
   * @param cost that of one person
   * @param periods those that begin at or after its start and before its end
   * @param least the fewest people that the table allows on it
   */
  public record Shift(
      String name, String hours, double cost, List<Integer> periods, double least, double most)
      implements Serializable {}

  private record Line(
      long position, String name, int start, int end, double cost, double least, double most)
      implements Serializable {}

  private ShiftTable() {}

  public static List<Shift> read(
      Location file, ArrivalHistory history, TableOptions options, InputFiles inputs) {
    if (!history.hasTimes()) {
      throw BadInputException.about(
          "shifts",
          "needs periods with times of day. Label the history's rows as in 07:15, or set opens and"
              + " period.");
    }
    InputTable table =
        InputTable.open(
            file, List.of("shift", "start", "end"), List.of("cost", "min", "max"), options, inputs);
    int name = table.column("shift", REMEDY);
    int start = table.column("start", REMEDY);
    int end = table.column("end", REMEDY);
    int cost = table.column("cost", REMEDY);
    int least = table.find("min");
    int most = table.find("max");
    List<Line> lines =
        table.rows(
            row -> {
              if (row.count() > MOST_SHIFTS) {
                throw row.error(
                    "the limit is " + Wording.count(MOST_SHIFTS, "shift") + ". Offer fewer.");
              }
              return new Line(
                  row.position(),
                  row.label(name),
                  minute(row, start),
                  minute(row, end),
                  row.nonNegative(cost),
                  least < 0 || row.isEmpty(least) ? 0 : row.nonNegative(least),
                  most < 0 || row.isEmpty(most) ? Double.POSITIVE_INFINITY : row.nonNegative(most));
            });
    Set<String> names = new HashSet<>();
    List<Shift> shifts = new ArrayList<>();
    for (Line line : lines) {
      if (!names.add(line.name())) {
        throw table.error(
            line.position(),
            "the shift " + Wording.quote(line.name()) + " is named twice. Rename one.");
      }
      if (line.start() == line.end() || Math.ceil(line.least()) > line.most()) {
        throw table.error(
            line.position(),
            line.start() == line.end()
                ? "the shift ends when it starts. For a whole day, write 00:00 and 24:00."
                : "min is above max. Change one.");
      }
      shifts.add(shift(line, history, inputs));
    }
    List<String> bare =
        IntStream.range(0, history.periods().size())
            .filter(period -> shifts.stream().noneMatch(shift -> shift.periods().contains(period)))
            .mapToObj(history.periods()::get)
            .toList();
    if (bare.size() == history.periods().size()) {
      throw table.headerError(
          "no shift works any of the history's periods, which begin at "
              + bare.get(0)
              + ". Check the times, and problem.time-zone.");
    }
    if (!bare.isEmpty()) {
      inputs.note(
          "No shift works the periods at "
              + Wording.some(bare, 4)
              + ", so what arrives then must wait.");
    }
    return shifts;
  }

  private static Shift shift(Line line, ArrivalHistory history, InputFiles inputs) {
    int length = 1 + Math.floorMod(line.end() - line.start() - 1, ClockText.MINUTES_A_DAY);
    List<Integer> periods =
        IntStream.range(0, history.periods().size())
            .filter(
                period ->
                    Math.floorMod(history.beginning(period) - line.start(), ClockText.MINUTES_A_DAY)
                        < length)
            .boxed()
            .toList();
    if (length >= (periods.size() + 1) * history.minutes()) {
      inputs.note(
          "Some shifts have hours outside the history's day, in which they do no work."
              + " problem.opens and problem.closes lengthen the day.");
    }
    return new Shift(
        line.name(),
        ClockText.of(line.start()) + " to " + ClockText.of(line.end()),
        line.cost(),
        periods,
        line.least(),
        line.most());
  }

  private static int minute(TableRow row, int column) {
    int minute = ClockText.minute(row.label(column));
    if (minute < 0) {
      throw row.error(
          column,
          "is "
              + Wording.quote(row.text(column))
              + ", which is not a time of day. Write one such as 07:00 or 3:30 PM.");
    }
    return minute;
  }
}
