package dev.monro.input.history;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads today's roster: a row for each shift, with its people or its capacity, and perhaps its
 * days.
 */
public final class RosterTable {
  private record Line(long position, String name, List<DayOfWeek> days, double amount)
      implements Serializable {}

  /** What a roster's rows are of. */
  public enum Rows {
    /** Blocks of periods, each with a capacity. */
    CAPACITIES,
    /** Shifts that the job gives elsewhere. A row's days are those on which it applies. */
    SHIFTS,
    /** Shifts that the rows themselves define, days and all. */
    OWN_SHIFTS
  }

  private RosterTable() {}

  /**
   * Returns the amount of each shift. A row for night is also one for night_sunday and its like.
   */
  public static List<Double> read(
      NamedTable file,
      List<String> shifts,
      Rows rows,
      @Nullable DayOfWeek weekday,
      TableOptions options,
      InputFiles inputs) {
    InputTable table = ShiftColumns.open(file, options, inputs);
    ShiftColumns columns = ShiftColumns.of(table);
    int amount =
        columns.people() >= 0
            ? columns.people()
            : table.column("people", "A roster needs the columns shift and people.");
    List<Line> lines =
        table.rows(
            row ->
                new Line(
                    row.position(),
                    row.label(columns.name()),
                    Weekdays.in(row, columns.days()),
                    row.nonNegative(amount)));
    columns.checkTheRest(table, inputs);
    if (rows != Rows.OWN_SHIFTS && columns.describesShifts()) {
      inputs.note(
          "Today's roster gives only each shift's number. Its hours, costs and limits are those of"
              + " the job's shifts.");
    }
    Set<String> known = Set.copyOf(shifts);
    Map<String, Double> amounts = new HashMap<>();
    for (Line line : lines) {
      if (line.name().matches("(?i)(grand )?total:?") && !known.contains(line.name())) {
        inputs.note(table.place(line.position()) + ": the row of totals is left out.");
        continue;
      }
      if (rows != Rows.CAPACITIES && line.amount() != Math.rint(line.amount())) {
        throw table.error(line.position(), "a roster has whole people. Round the number.");
      }
      String name =
          known.contains(line.name())
                  || isDaily(line.name(), known)
                  || ClockText.parse(line.name(), false) == null
              ? line.name()
              : ClockText.of(ClockText.minute(line.name()));
      List<String> meant;
      if (!known.contains(name)) {
        if (!isDaily(name, known)) {
          throw table.error(
              line.position(),
              Wording.quote(name) + " is not a shift. " + Wording.suggestion(name, shifts));
        }
        meant =
            daily(name, line.days().isEmpty() ? List.of(DayOfWeek.values()) : line.days(), known);
        if (meant.isEmpty() && line.amount() > 0) {
          throw table.error(
              line.position(),
              Wording.quote(name)
                  + " is not worked on "
                  + Weekdays.label(line.days())
                  + ". Add that to its days, or delete the row.");
        }
      } else if (line.days().isEmpty() || rows == Rows.OWN_SHIFTS) {
        meant = List.of(name);
      } else if (weekday == null) {
        throw table.headerError(
            "the roster differs by weekday. Set by = weekday, or delete the column of days.");
      } else {
        meant = line.days().contains(weekday) ? List.of(name) : List.of();
      }
      for (String shift : meant) {
        if (amounts.put(shift, line.amount()) != null) {
          throw table.error(line.position(), Wording.quote(shift) + " has two rows. Keep one.");
        }
      }
    }
    if (amounts.size() < shifts.size() && rows != Rows.OWN_SHIFTS) {
      inputs.note(
          "Today's roster has nobody on "
              + Wording.some(
                  shifts.stream().filter(shift -> !amounts.containsKey(shift)).toList(), 5)
              + ".");
    }
    return shifts.stream().map(shift -> amounts.getOrDefault(shift, 0.0)).toList();
  }

  private static boolean isDaily(String name, Set<String> known) {
    return !daily(name, List.of(DayOfWeek.values()), known).isEmpty();
  }

  private static List<String> daily(String name, List<DayOfWeek> days, Set<String> known) {
    return days.stream().map(day -> Shift.nameOn(name, day)).filter(known::contains).toList();
  }
}
