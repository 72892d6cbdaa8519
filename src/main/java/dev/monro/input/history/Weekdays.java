package dev.monro.input.history;

import dev.monro.input.TableRow;
import dev.monro.settings.Wording;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Sets of weekdays, as people write them. */
final class Weekdays {
  static final String REMEDY = "Write days such as mon-fri, or \"mon wed sat\".";

  private Weekdays() {}

  /**
   * Returns the days of a list of days and ranges, from Monday on; none if the text is no such
   * list.
   */
  static List<DayOfWeek> parse(String text) {
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    String plain =
        text.toLowerCase(Locale.ROOT)
            .replaceAll("\\b(all|daily|every\\h?day)\\b", "mon-sun")
            .replaceAll("\\bweekdays?\\b", "mon-fri")
            .replaceAll("\\bweekends?\\b", "sat-sun")
            .replaceAll("\\.?\\h*(\\p{Pd}|\\bto\\b)\\h*", "-")
            .replaceAll("\\band\\b|[\\h,;/|&+.\\[\\]]", " ");
    for (String range : plain.strip().split(" +", -1)) {
      List<DayOfWeek> ends = new ArrayList<>();
      String[] words = range.split("-", -1);
      for (String word : words) {
        Arrays.stream(DayOfWeek.values())
            .filter(day -> word.length() > 1 && (Wording.key(day) + "s").startsWith(word))
            .forEach(ends::add);
      }
      if (ends.size() < words.length || ends.size() > 2) {
        return List.of();
      }
      int more = Math.floorMod(ends.get(ends.size() - 1).getValue() - ends.get(0).getValue(), 7);
      IntStream.rangeClosed(0, more).mapToObj(ends.get(0)::plus).forEach(days::add);
    }
    return List.copyOf(days);
  }

  /** Returns the days in a cell; none if it is empty, or if the column is -1. */
  static List<DayOfWeek> in(TableRow row, int column) {
    if (column < 0 || row.isEmpty(column)) {
      return List.of();
    }
    List<DayOfWeek> days = parse(row.text(column));
    if (days.isEmpty()) {
      throw row.error(column, "is " + Wording.quote(row.text(column)) + ". " + REMEDY);
    }
    return days;
  }

  /** Returns, say, "Mon-Fri" or "Mon Wed". */
  static String label(List<DayOfWeek> days) {
    List<String> names =
        days.stream().map(day -> day.name().charAt(0) + Wording.key(day).substring(1, 3)).toList();
    int last = days.size() - 1;
    return last > 1 && days.get(0).plus(last) == days.get(last)
        ? names.get(0) + "-" + names.get(last)
        : String.join(" ", names);
  }
}
