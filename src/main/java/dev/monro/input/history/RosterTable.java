package dev.monro.input.history;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.TableOptions;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads today's roster: a row for each shift, with its people or its capacity, and perhaps its
 * weekday.
 */
public final class RosterTable {
  private static final List<String> NAMES = List.of("shift", "name", "parameter", "period", "time");
  private static final List<String> AMOUNTS =
      List.of("people", "staff", "agents", "headcount", "heads", "count", "capacity", "value");

  private record Line(long position, String name, String weekday, double amount)
      implements Serializable {}

  private RosterTable() {}

  /**
   * Returns the amount of each shift.
   *
   * @param whole whether the amounts are people
   */
  public static List<Double> read(
      Location file,
      List<String> shifts,
      boolean whole,
      @Nullable DayOfWeek weekday,
      TableOptions options,
      InputFiles inputs) {
    InputTable table = InputTable.open(file, NAMES, AMOUNTS, options, inputs);
    int day = table.find("weekday");
    int name = table.findAny(NAMES) >= 0 ? table.findAny(NAMES) : day == 0 ? 1 : 0;
    int[] others =
        IntStream.range(0, table.header().size())
            .filter(column -> column != name && column != day)
            .toArray();
    int amount =
        table.findAny(AMOUNTS) >= 0
            ? table.findAny(AMOUNTS)
            : others.length == 1
                ? others[0]
                : table.column("people", "A roster needs the columns shift and people.");
    if (day >= 0 && weekday == null) {
      throw table.headerError("the roster differs by weekday. Set by = weekday.");
    }
    Map<String, Double> amounts = new HashMap<>();
    List<Line> lines =
        table.rows(
            row ->
                new Line(
                    row.position(),
                    row.label(name),
                    day < 0 ? "" : row.label(day),
                    row.nonNegative(amount)));
    for (Line line : lines) {
      Optional<DayOfWeek> own = DateText.weekday(line.weekday());
      String shift =
          shifts.contains(line.name()) || ClockText.parse(line.name(), false) == null
              ? line.name()
              : ClockText.of(ClockText.minute(line.name()));
      if (day >= 0 && own.isEmpty()) {
        throw table.error(
            line.position(),
            Wording.quote(line.weekday()) + " is not a weekday. Write one such as Monday.");
      }
      if (!shifts.contains(shift)) {
        throw table.error(
            line.position(),
            Wording.quote(shift) + " is not a shift. " + Wording.suggestion(shift, shifts));
      }
      if (whole && line.amount() != Math.rint(line.amount())) {
        throw table.error(line.position(), "a roster has whole people. Round the number.");
      }
      if ((day < 0 || own.get() == weekday) && amounts.put(shift, line.amount()) != null) {
        throw table.error(line.position(), Wording.quote(shift) + " has two rows. Keep one.");
      }
    }
    if (amounts.size() < shifts.size()) {
      inputs.note(
          "Today's roster has nobody on "
              + Wording.some(
                  shifts.stream().filter(shift -> !amounts.containsKey(shift)).toList(), 5)
              + ".");
    }
    return shifts.stream().map(shift -> amounts.getOrDefault(shift, 0.0)).toList();
  }
}
