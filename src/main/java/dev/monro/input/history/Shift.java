package dev.monro.input.history;

import dev.monro.settings.Wording;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Hours that a person can work.
 *
 * @param work the time from its start to its end, in minutes since the midnight before the start
 * @param breaks on the same clock, in order
 * @param days those on which it begins; empty for every day
 * @param cost that of one person for one day worked
 * @param least the fewest people allowed on it
 */
public record Shift(
    String name,
    Span work,
    List<Span> breaks,
    List<DayOfWeek> days,
    double cost,
    double least,
    double most)
    implements Serializable {
  /** The most that a job may offer. */
  public static final int MOST = 20_000;

  /** The minutes from one up to another. */
  public record Span(int from, int to) implements Serializable {
    /** Returns the span from a minute until the clock next shows a time of day. */
    static Span between(int from, int clock) {
      return new Span(from, from + 1 + Math.floorMod(clock - from - 1, ClockText.MINUTES_A_DAY));
    }

    int minutes() {
      return to - from;
    }

    public String label() {
      return ClockText.of(from) + " to " + ClockText.of(to);
    }
  }

  /** Returns the stretches of work between its breaks. */
  public List<Span> stretches() {
    return IntStream.rangeClosed(0, breaks.size())
        .mapToObj(
            k ->
                new Span(
                    k == 0 ? work.from() : breaks.get(k - 1).to(),
                    k == breaks.size() ? work.to() : breaks.get(k).from()))
        .filter(span -> span.from() < span.to())
        .toList();
  }

  /** Returns its days, hours and breaks, for people to read. */
  public String hours() {
    return (days.isEmpty() ? "" : Weekdays.label(days) + " ")
        + work.label()
        + breaks.stream().map(pause -> ", break " + pause.label()).collect(Collectors.joining());
  }

  public boolean beginsOn(DayOfWeek day) {
    return days.isEmpty() || days.contains(day);
  }

  /** Returns it as worked on one day alone, and named as in night_sunday. */
  public Shift on(DayOfWeek day) {
    return new Shift(
        name.endsWith(nameOn("", day)) ? name : nameOn(name, day),
        work,
        breaks,
        List.of(day),
        cost,
        least,
        most);
  }

  static String nameOn(String shift, DayOfWeek day) {
    return shift + "_" + Wording.key(day);
  }
}
