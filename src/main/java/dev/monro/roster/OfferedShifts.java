package dev.monro.roster;

import static java.util.Objects.requireNonNull;

import dev.monro.input.InputFiles;
import dev.monro.input.TableOptions;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.Shift;
import dev.monro.input.history.ShiftRules;
import dev.monro.input.history.ShiftTable;
import dev.monro.settings.BadInputException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the shifts that a job offers: in a table, by rules, or in today's roster. */
final class OfferedShifts {
  private OfferedShifts() {}

  /**
   * Returns whether today's roster defines shifts. It does where it has hours, and no other table
   * of shifts overrules them.
   */
  static boolean areTodays(RosterSettings roster, TableOptions reading, InputFiles inputs) {
    ShiftRules rules = roster.shifts();
    String current = roster.current();
    return current != null
        && (rules == null || rules.file() == null || current.equals(rules.file()))
        && ShiftTable.hasHours(inputs.table("current", current), reading, inputs);
  }

  /**
   * Returns the shifts, with today's before any that are generated; none if the job offers none.
   */
  static List<Shift> read(
      ArrivalHistory history, RosterSettings roster, TableOptions reading, InputFiles inputs) {
    ShiftRules rules = roster.shifts();
    boolean todays = areTodays(roster, reading, inputs);
    if ((rules != null || todays) && !history.hasTimes()) {
      throw BadInputException.about(
          rules != null ? "shifts" : "current",
          "needs periods with times of day. Label the history's rows as in 07:15, or set opens and"
              + " period.");
    }
    String file = rules == null ? null : rules.file();
    if (file != null) {
      return ShiftTable.offered(
          inputs.table("shifts", file), file.equals(roster.current()), reading, inputs);
    }
    Map<String, Shift> shifts = new LinkedHashMap<>();
    if (todays) {
      ShiftTable.worked(
              inputs.table("current", requireNonNull(roster.current())), rules, reading, inputs)
          .forEach(shift -> shifts.put(shift.name(), shift));
    }
    if (rules != null) {
      rules.generate(history).forEach(shift -> shifts.putIfAbsent(shift.name(), shift));
    }
    return List.copyOf(shifts.values());
  }
}
