package dev.monro.input.history;

import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.NamedTable;
import dev.monro.input.TableOptions;
import dev.monro.input.format.TableSource;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a table of shifts, or of today's roster, has each thing; -1 for what it lacks.
 *
 * @param breaks the start and the end of each break, in turn
 */
record ShiftColumns(
    int name,
    int start,
    int end,
    int cost,
    int days,
    int least,
    int most,
    int people,
    List<Integer> breaks)
    implements Serializable {
  private static final List<String> NAMES = List.of("shift", "name", "parameter", "period", "time");
  private static final List<String> PEOPLE =
      List.of("people", "staff", "agents", "headcount", "heads", "count", "capacity", "value");
  private static final Pattern BREAK =
      Pattern.compile("((?:break|lunch|meal)\\d*)(?:start|end)(\\d*)");

  /** Words for people to read, lengths that the times already give, and columns without a name. */
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(shift)?(notes?|comments?|remarks?|desc(ription)?|label|title|name|id|code|colou?r|hours|length|duration)|index|(unnamed:|c)?\\d*");

  static InputTable open(NamedTable file, TableOptions options, InputFiles inputs) {
    return InputTable.open(
        file,
        Stream.concat(NAMES.stream(), Stream.of("start", "end")).toList(),
        Stream.concat(PEOPLE.stream(), Stream.of("cost", "min", "max")).toList(),
        options,
        inputs);
  }

  /** Finds the columns. A roster of two columns, beside any of days, may call them anything. */
  static ShiftColumns of(InputTable table) {
    int days = table.findAny(List.of("days", "weekdays", "weekday", "day"));
    int name = table.findAny(NAMES) >= 0 ? table.findAny(NAMES) : days == 0 ? 1 : 0;
    int[] others =
        IntStream.range(0, table.header().size())
            .filter(column -> column != name && column != days)
            .toArray();
    Set<Integer> breaks = new LinkedHashSet<>();
    for (String header : table.header()) {
      Matcher parts = BREAK.matcher(TableSource.fold(header));
      if (parts.matches()) {
        for (String side : List.of("_start", "_end")) {
          breaks.add(
              table.column(
                  parts.group(1) + side + parts.group(2), "A break needs its start and its end."));
        }
      }
    }
    return new ShiftColumns(
        name,
        table.find("start"),
        table.find("end"),
        table.find("cost"),
        days,
        table.find("min"),
        table.find("max"),
        table.findAny(PEOPLE) < 0 && others.length == 1 ? others[0] : table.findAny(PEOPLE),
        List.copyOf(breaks));
  }

  /** Returns whether it says anything of a shift but its name, days and people. */
  boolean describesShifts() {
    return IntStream.of(start, end, cost, least, most).anyMatch(column -> column >= 0)
        || !breaks.isEmpty();
  }

  /** Refuses any other column that has something in it, unless it is known to be harmless. */
  void checkTheRest(InputTable table, InputFiles inputs) {
    List<Integer> used = List.of(name, start, end, cost, days, least, most, people);
    for (int column = 0; column < table.header().size(); column++) {
      int own = column;
      String header = table.header().get(column);
      if (used.contains(own)
          || breaks.contains(own)
          || !table.rows(row -> row.isEmpty(own)).contains(false)) {
        continue;
      }
      if (!HARMLESS.matcher(TableSource.fold(header)).matches()) {
        throw table.headerError(
            "the column "
                + Wording.quote(header)
                + " may change the plan, and cannot be used. Say it with start, end, cost,"
                + " break_start, break_end, days, min and max, and delete it; or name it notes if"
                + " it does not matter.");
      }
      inputs.note(table.headerPlace() + ": the column " + Wording.quote(header) + " is left out.");
    }
  }
}
