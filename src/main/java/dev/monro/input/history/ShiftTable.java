package dev.monro.input.history;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.input.TableRow;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads the shifts that people can work. */
public final class ShiftTable {
  private static final String REMEDY =
      "A table of shifts needs the columns shift, start, end and cost.";

  private record Line(long position, Shift shift) implements Serializable {}

  private ShiftTable() {}

  /** Returns whether a table gives the hours of its shifts. */
  public static boolean hasHours(NamedTable file, TableOptions options, InputFiles inputs) {
    InputTable table = ShiftColumns.open(file, options, inputs);
    return table.find("start") >= 0 && table.find("end") >= 0;
  }

  /**
   * Returns the shifts of a table that is there to offer them.
   *
   * @param isCurrent whether it is today's roster too
   */
  public static List<Shift> offered(
      NamedTable file, boolean isCurrent, TableOptions options, InputFiles inputs) {
    InputTable table = ShiftColumns.open(file, options, inputs);
    table.column("cost", REMEDY);
    ShiftColumns columns = ShiftColumns.of(table);
    List<Shift> shifts = read(table, columns, new ShiftRules.Pay(0, false), inputs);
    if (columns.people() >= 0 && !isCurrent) {
      throw table.headerError(
          "the column "
              + Wording.quote(table.header().get(columns.people()))
              + " has no use in a table of shifts. Name it min or max if it is a limit, or give"
              + " this table as current too if it is today's roster.");
    }
    return shifts;
  }

  /**
   * Returns the shifts of today's roster. If it has no costs, they are paid by the rules, or else 1
   * an hour.
   */
  public static List<Shift> worked(
      NamedTable file, @Nullable ShiftRules rules, TableOptions options, InputFiles inputs) {
    InputTable table = ShiftColumns.open(file, options, inputs);
    ShiftColumns columns = ShiftColumns.of(table);
    if (columns.cost() < 0 && rules == null) {
      inputs.note(
          "Today's roster has no column of cost, so a shift costs 1 for each hour on duty.");
    }
    return read(table, columns, rules == null ? new ShiftRules.Pay(1, false) : rules.pay(), inputs);
  }

  private static List<Shift> read(
      InputTable table, ShiftColumns columns, ShiftRules.Pay pay, InputFiles inputs) {
    table.column("start", REMEDY);
    table.column("end", REMEDY);
    if (table.findAny(List.of("shift", "name")) < 0) {
      table.column("shift", REMEDY);
    }
    List<Line> lines = table.rows(row -> new Line(row.position(), shift(row, columns, pay)));
    columns.checkTheRest(table, inputs);
    Map<String, Long> uses =
        lines.stream()
            .collect(Collectors.groupingBy(line -> line.shift().name(), Collectors.counting()));
    Map<String, Shift> shifts = new LinkedHashMap<>();
    for (Line line : lines) {
      Shift own = line.shift();
      // A name may have a row for each weekday.
      Shift shift =
          uses.getOrDefault(own.name(), 0L) > 1 && own.days().size() == 1
              ? own.on(own.days().get(0))
              : own;
      if (shifts.put(shift.name(), shift) != null) {
        throw table.error(
            line.position(),
            "the shift " + Wording.quote(own.name()) + " is named twice. Rename one.");
      }
    }
    return List.copyOf(shifts.values());
  }

  private static Shift shift(TableRow row, ShiftColumns columns, ShiftRules.Pay pay) {
    if (row.count() > Shift.MOST) {
      throw row.error("the limit is " + Wording.count(Shift.MOST, "shift") + ". Offer fewer.");
    }
    int start = minute(row, columns.start());
    int end = minute(row, columns.end());
    if (start == end) {
      throw row.error("the shift ends when it starts. For a whole day, write 00:00 and 24:00.");
    }
    Shift.Span work = Shift.Span.between(start % ClockText.MINUTES_A_DAY, end);
    List<Shift.Span> breaks = breaks(row, columns.breaks(), work);
    double least = amount(row, columns.least(), 0);
    double most = amount(row, columns.most(), Double.POSITIVE_INFINITY);
    if (Math.ceil(least) > most) {
      throw row.error("min is above max. Change one.");
    }
    return new Shift(
        row.label(columns.name()),
        work,
        breaks,
        Weekdays.in(row, columns.days()),
        columns.cost() < 0 ? pay.of(work, breaks) : row.nonNegative(columns.cost()),
        least,
        most);
  }

  private static List<Shift.Span> breaks(TableRow row, List<Integer> columns, Shift.Span work) {
    List<Shift.Span> breaks = new ArrayList<>();
    for (int k = 0; k < columns.size(); k += 2) {
      if (row.isEmpty(columns.get(k)) && row.isEmpty(columns.get(k + 1))) {
        continue;
      }
      int from =
          work.from()
              + Math.floorMod(minute(row, columns.get(k)) - work.from(), ClockText.MINUTES_A_DAY);
      Shift.Span pause = Shift.Span.between(from, minute(row, columns.get(k + 1)));
      if (pause.to() > work.to() || pause.equals(work)) {
        throw row.error(
            "the break "
                + pause.label()
                + " is not inside the shift, "
                + work.label()
                + ". Move it, or leave its cells empty.");
      }
      if (breaks.stream()
          .anyMatch(other -> other.from() < pause.to() && pause.from() < other.to())) {
        throw row.error("the break " + pause.label() + " overlaps another. Join them.");
      }
      breaks.add(pause);
    }
    return breaks.stream().sorted(Comparator.comparingInt(Shift.Span::from)).toList();
  }

  private static double amount(TableRow row, int column, double otherwise) {
    return column < 0 || row.isEmpty(column) ? otherwise : row.nonNegative(column);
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
