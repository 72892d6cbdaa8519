package dev.monro.input.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The shifts that a job offers: a table, or rules that generate them within the history's day. */
public record ShiftRules(
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table of shift, start, end and cost, and perhaps break_start, break_end, days,"
                    + " min and max. shifts = NAME says the same.")
        @Nullable String file,
    @Setting(
            value = Setting.AUTO,
            doc = "Or the lengths of the shifts to generate, breaks included, as [4h, 8h].")
        @Nullable List<String> lengths,
    @Setting(value = Setting.AUTO, doc = "The time between their starts, from the opening on; 1h.")
        @Nullable String every,
    @Setting(value = Setting.AUTO, positive = true, doc = "The cost of one person for an hour; 1.")
        @Nullable Double wage,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Patterns of days, each with shifts of its own, as [mon-fri, sat-sun]; every day.")
        @Nullable List<String> days,
    @Setting(value = Setting.AUTO, doc = "The rule for breaks; none.") @Nullable Breaks breaks) {

  /** A long shift has one break, and is offered with each place for it. */
  public record Breaks(
      @Setting(doc = "The length of a break, such as 30m.") String length,
      @Setting(value = Setting.AUTO, doc = "Only shifts longer than this have one; all.")
          @Nullable String whenLongerThan,
      @Setting(
              value = Setting.AUTO,
              doc =
                  "The least work before and after it. It may begin at each step of every that"
                      + " leaves so much; by default, only at the middle one.")
          @Nullable String margin,
      @Setting(value = "false", doc = "Whether the wage is paid during it.") boolean paid) {
    public Breaks {
      minutes("length", length, 0);
      minutes("when-longer-than", whenLongerThan, 0);
      minutes("margin", margin, 0);
    }

    /** Returns the ways in which a shift can have its break. */
    private List<List<Shift.Span>> within(Shift.Span work, int step) {
      if (work.minutes() <= minutes("when-longer-than", whenLongerThan, 0)) {
        return List.of(List.of());
      }
      int pause = minutes("length", length, 0);
      int least = minutes("margin", margin, 1);
      List<List<Shift.Span>> places =
          IntStream.iterate(
                  work.from(), from -> from + pause + least <= work.to(), from -> from + step)
              .filter(from -> from >= work.from() + least)
              .mapToObj(from -> List.of(new Shift.Span(from, from + pause)))
              .toList();
      if (places.isEmpty()) {
        throw BadInputException.about(
            "shifts",
            "has no room for a break in a shift of "
                + Wording.count(work.minutes(), "minute")
                + ". Shorten every or breaks.margin, or raise breaks.when-longer-than.");
      }
      return margin == null ? List.of(places.get(places.size() / 2)) : places;
    }
  }

  /** What a shift costs by the hour. */
  record Pay(double wage, boolean forBreaks) implements Serializable {
    double of(Shift.Span work, List<Shift.Span> breaks) {
      return wage
          * (work.minutes() - (forBreaks ? 0 : breaks.stream().mapToInt(Shift.Span::minutes).sum()))
          / 60;
    }
  }

  public ShiftRules {
    if (file != null
        && (lengths != null || every != null || wage != null || days != null || breaks != null)) {
      throw BadInputException.about(
          "file", "and rules both give the shifts. Keep one or the other.");
    }
    if (file == null && lengths == null) {
      throw BadInputException.about(
          "lengths",
          "is missing. Add it, as in [4h, 8h], or name a table with shifts = shifts.csv.");
    }
    requireNonNullElse(lengths, List.<String>of()).forEach(length -> minutes("lengths", length, 0));
    minutes("every", every, 0);
    for (String pattern : requireNonNullElse(days, List.<String>of())) {
      if (Weekdays.parse(pattern).isEmpty()) {
        throw BadInputException.about(
            "days", "has " + Wording.quote(pattern) + ". " + Weekdays.REMEDY);
      }
    }
  }

  private static int minutes(String key, @Nullable String text, int otherwise) {
    int minutes = text == null ? otherwise : ClockText.length(text);
    if (text != null && (minutes < 1 || minutes > ClockText.MINUTES_A_DAY)) {
      throw BadInputException.about(
          key,
          "has "
              + Wording.quote(text)
              + ". Write whole minutes up to a day, with the unit, as in 30m or 8.5h.");
    }
    return minutes;
  }

  Pay pay() {
    return new Pay(requireNonNullElse(wage, 1.0), breaks != null && breaks.paid());
  }

  /**
   * Returns the shifts by days, length, start and break. Each is named as in
   * s0900_1730_b1230_mon_to_fri.
   */
  public List<Shift> generate(ArrivalHistory history) {
    int step = minutes("every", every, 60);
    List<List<DayOfWeek>> patterns =
        days == null ? List.of(List.of()) : days.stream().map(Weekdays::parse).distinct().toList();
    List<Shift> shifts = new ArrayList<>();
    for (List<DayOfWeek> pattern : patterns) {
      for (int length :
          requireNonNull(lengths).stream().map(ClockText::length).distinct().toList()) {
        for (int start : starts(history, length, step)) {
          Shift.Span work = new Shift.Span(start, start + length);
          for (List<Shift.Span> pauses :
              breaks == null ? List.of(List.<Shift.Span>of()) : breaks.within(work, step)) {
            shifts.add(
                new Shift(
                    name(work, pauses, pattern),
                    work,
                    pauses,
                    pattern,
                    pay().of(work, pauses),
                    0,
                    Double.POSITIVE_INFINITY));
          }
          if (shifts.size() > Shift.MOST) {
            throw BadInputException.about(
                "shifts",
                "makes over "
                    + Wording.count(Shift.MOST, "shift")
                    + ". Lengthen every or breaks.margin, or give fewer lengths.");
          }
        }
      }
    }
    return shifts;
  }

  /**
   * The last shift ends at closing time, even off the grid. A desk that never closes has them round
   * the clock.
   */
  private static int[] starts(ArrivalHistory history, int length, int step) {
    int open = history.length();
    if (length > open) {
      throw BadInputException.about(
          "shifts",
          "has a length of "
              + Wording.count(length, "minute")
              + ", but the history's day has "
              + open
              + ". Shorten it, or set opens and closes.");
    }
    boolean closes = open < ClockText.MINUTES_A_DAY;
    return IntStream.concat(
            IntStream.iterate(
                0,
                start -> start < (closes ? open - length : ClockText.MINUTES_A_DAY),
                start -> start + step),
            closes ? IntStream.of(open - length) : IntStream.empty())
        .map(start -> (history.opening() + start) % ClockText.MINUTES_A_DAY)
        .toArray();
  }

  private static String name(Shift.Span work, List<Shift.Span> pauses, List<DayOfWeek> pattern) {
    String name =
        "s"
            + ClockText.of(work.from())
            + "_"
            + ClockText.of(work.to())
            + (pauses.isEmpty() ? "" : "_b" + ClockText.of(pauses.get(0).from()))
            + (pattern.size() > 1 ? "_" + Weekdays.label(pattern).toLowerCase(Locale.ROOT) : "");
    return (pattern.size() == 1 ? Shift.nameOn(name, pattern.get(0)) : name)
        .replace(":", "")
        .replace("-", "_to_")
        .replace(' ', '_');
  }
}
