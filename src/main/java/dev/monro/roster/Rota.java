package dev.monro.roster;

import dev.monro.input.InputFiles;
import dev.monro.input.TableOptions;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.ClockText;
import dev.monro.input.history.RosterTable;
import dev.monro.input.history.Shift;
import dev.monro.math.Vectors;
import dev.monro.method.Finding;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The shifts that a plan gives people to, and when they are on duty. A plan for a week has a kind
 * of day for each weekday of the history; any other has one kind.
 *
 * @param kinds the weekday of each kind of day; empty if there is only one
 */
record Rota(List<Entry> shifts, List<DayOfWeek> kinds) implements Serializable {
  /** A day may be served by shifts that begin on the date before it, on its own, or on the next. */
  private static final List<Integer> DATES = List.of(-1, 0, 1);

  /**
   * One parameter of the plan.
   *
   * @param hours its days, hours and break, for people to read
   * @param cost what one person adds to the wages of a mean day of the history
   * @param duties when that person takes work, in order; a break parts two of them
   */
  record Entry(String name, String hours, double cost, List<Duty> duties, double least, double most)
      implements Serializable {}

  /**
   * Minutes on duty, counted from the opening of a kind of day. They may begin before it, and end
   * after its close.
   */
  record Duty(int kind, int from, int to) implements Serializable {}

  /** Returns the weekdays that get a scenario each, as a model's {@code split} does. */
  static Map<String, List<String>> split(
      HistorySource source, RosterSettings roster, InputFiles inputs) {
    if (roster.by() == null || roster.weekday() != null) {
      return Map.of();
    }
    List<String> weekdays = source.weekdays(inputs);
    ArrivalHistory history = source.on(null, inputs);
    return OfferedShifts.read(history, roster, source.reading().withoutSheet(), inputs).stream()
            .anyMatch(
                shift ->
                    DATES.stream()
                            .filter(date -> !duties(shift, date, 0, history).isEmpty())
                            .count()
                        > 1)
        ? Map.of()
        : Map.of("weekday", weekdays);
  }

  /** Returns the shifts that a job offers against a history. */
  static Rota of(
      ArrivalHistory history, RosterSettings roster, TableOptions reading, InputFiles inputs) {
    List<Shift> offered = OfferedShifts.read(history, roster, reading, inputs);
    if (offered.isEmpty()) {
      throw BadInputException.about(
          "shifts",
          "is missing. Name a table of shift, start, end and cost, or give rules, as in shifts {"
              + " lengths = [4h, 8h] }.");
    }
    DayOfWeek weekday = roster.weekday();
    Rota rota =
        weekday == null
                && (roster.by() != null
                    || offered.stream().anyMatch(shift -> !shift.days().isEmpty()))
            ? week(roster.by() == null ? offered : daily(offered), history)
            : new Rota(
                offered.stream().map(shift -> onOneKind(shift, weekday, history)).toList(),
                List.of());
    rota.explain(history, inputs);
    return rota;
  }

  /** Returns a shift for each shift and day of beginning. */
  private static List<Shift> daily(List<Shift> offered) {
    List<Shift> daily =
        offered.stream()
            .flatMap(
                shift -> Arrays.stream(DayOfWeek.values()).filter(shift::beginsOn).map(shift::on))
            .toList();
    if (daily.size() > Shift.MOST
        || daily.stream().map(Shift::name).distinct().count() < daily.size()) {
      throw BadInputException.about(
          "by",
          "makes a shift of each shift and day, named as in night_sunday, and "
              + (daily.size() > Shift.MOST
                  ? "they are over " + Wording.count(Shift.MOST, "shift") + ". Offer fewer."
                  : "two then share a name. Rename one."));
    }
    return daily;
  }

  /** Returns what a shift works of a day, if it begins so many dates after it. */
  private static List<Duty> duties(Shift shift, int date, int kind, ArrivalHistory history) {
    int offset = date * ClockText.MINUTES_A_DAY - history.opening();
    return shift.stretches().stream()
        .map(span -> new Duty(kind, span.from() + offset, span.to() + offset))
        .filter(duty -> duty.to() > 0 && duty.from() < history.length())
        .toList();
  }

  /** All days are alike, so a night shift works both the end of the day and its beginning. */
  private static Entry onOneKind(Shift shift, @Nullable DayOfWeek weekday, ArrivalHistory history) {
    List<Duty> duties =
        DATES.stream()
            .filter(date -> weekday == null || shift.beginsOn(weekday.plus(date)))
            .flatMap(date -> duties(shift, date, 0, history).stream())
            .toList();
    return entry(
        shift, duties, duties.isEmpty() && weekday != null && !shift.beginsOn(weekday) ? 0 : 1);
  }

  private static Rota week(List<Shift> shifts, ArrivalHistory history) {
    Map<DayOfWeek, Double> shares = new EnumMap<>(DayOfWeek.class);
    for (ArrivalHistory.Day day : history.days()) {
      shares.merge(
          day.weekday()
              .orElseThrow(
                  () ->
                      BadInputException.about(
                          "history",
                          "needs dates, since the shifts have days, and its day "
                              + Wording.quote(day.name())
                              + " has none. Head each column with its date or its weekday.")),
          1.0 / history.days().size(),
          Double::sum);
    }
    List<DayOfWeek> kinds = List.copyOf(shares.keySet());
    List<Entry> entries = new ArrayList<>();
    for (Shift shift : shifts) {
      List<Duty> duties = new ArrayList<>();
      // By day of beginning, so that a night which serves two days is paid once.
      Map<DayOfWeek, Double> paid = new EnumMap<>(DayOfWeek.class);
      shares.forEach(
          (day, share) -> {
            for (int date : DATES) {
              if (shift.beginsOn(day.plus(date))
                  && duties.addAll(duties(shift, date, kinds.indexOf(day), history))) {
                paid.merge(day.plus(date), share, (before, own) -> date == 0 ? own : before);
              }
            }
          });
      entries.add(
          entry(shift, duties, paid.values().stream().mapToDouble(Double::doubleValue).sum()));
    }
    return new Rota(List.copyOf(entries), kinds);
  }

  /** Takes the share of the history's days on which it is worked. One that never is stays empty. */
  private static Entry entry(Shift shift, List<Duty> duties, double share) {
    return new Entry(
        shift.name(),
        shift.hours(),
        shift.cost() * share,
        List.copyOf(duties),
        share == 0 ? 0 : shift.least(),
        share == 0 ? 0 : shift.most());
  }

  private void explain(ArrivalHistory history, InputFiles inputs) {
    if (shifts.stream().allMatch(shift -> shift.duties().isEmpty())) {
      throw BadInputException.about(
          "shifts",
          "has none that works any of the history's periods, which begin at "
              + history.periods().get(0)
              + ". Check their times and days, and time-zone.");
    }
    List<String> bare = bare(Vectors.of(shifts.size(), k -> shifts.get(k).most()), history);
    if (!bare.isEmpty()) {
      inputs.note("No shift works " + Wording.some(bare, 4) + ", so what arrives then must wait.");
    }
    List<String> idle =
        shifts.stream().filter(shift -> shift.duties().isEmpty()).map(Entry::name).toList();
    if (!idle.isEmpty()) {
      inputs.note("Some shifts work none of the history's periods: " + Wording.some(idle, 5) + ".");
    }
    if (history.days().stream()
            .collect(Collectors.groupingBy(this::kindOf, Collectors.counting()))
            .containsValue(1L)
        && kinds.size() > 1) {
      inputs.note(
          "The history has a weekday only once, so that day is judged by a plan that knows nothing"
              + " of it. Give two weeks or more.");
    }
    int open = history.length();
    if (open < ClockText.MINUTES_A_DAY
        && shifts.stream()
            .flatMap(shift -> shift.duties().stream())
            .anyMatch(
                duty ->
                    duty.from() <= -history.minutes() || duty.to() >= open + history.minutes())) {
      inputs.note(
          "Some shifts have hours outside the history's day, in which they do no work."
              + " problem.opens and problem.closes lengthen the day.");
    }
  }

  /**
   * Returns the times at which a plan has nobody on duty, though some day has arrivals in their
   * period.
   */
  private List<String> bare(double[] plan, ArrivalHistory history) {
    int minutes = history.minutes();
    List<BitSet> bare = Stream.generate(BitSet::new).limit(kindCount()).toList();
    for (ArrivalHistory.Day day : history.days()) {
      IntStream.range(0, history.periods().size())
          .filter(period -> day.arrivals()[period] > 0)
          .forEach(
              period ->
                  bare.get(kindOf(day))
                      .set(period * minutes, Math.min(history.length(), (period + 1) * minutes)));
    }
    IntStream.range(0, plan.length)
        .filter(k -> plan[k] > 0)
        .boxed()
        .flatMap(k -> shifts.get(k).duties().stream())
        .forEach(duty -> bare.get(duty.kind()).clear(Math.max(0, duty.from()), duty.to()));
    List<String> times = new ArrayList<>();
    for (int kind = 0; kind < bare.size(); kind++) {
      BitSet own = bare.get(kind);
      for (int from = own.nextSetBit(0); from >= 0; from = own.nextSetBit(own.nextClearBit(from))) {
        times.add(
            dayName(kind)
                + new Shift.Span(
                        history.opening() + from, history.opening() + own.nextClearBit(from))
                    .label());
      }
    }
    return times;
  }

  /**
   * Returns a warning that names the hours in which work arrives and a plan has nobody on duty, if
   * there are any.
   */
  List<Finding> uncovered(double[] plan, ArrivalHistory history, String remedy) {
    List<String> bare = bare(plan, history);
    return Finding.warnings(
        bare.isEmpty()
            ? ""
            : "Nobody is on duty "
                + Wording.some(bare, 7)
                + ", in periods that have arrivals. If that will not do, "
                + remedy
                + ".");
  }

  /**
   * Returns what goes before a time on a kind of day, such as "Monday "; nothing if there is one
   * kind.
   */
  String dayName(int kind) {
    return kinds.isEmpty()
        ? ""
        : kinds.get(kind).getDisplayName(TextStyle.FULL, Locale.ENGLISH) + " ";
  }

  int kindCount() {
    return Math.max(1, kinds.size());
  }

  int kindOf(ArrivalHistory.Day day) {
    return kinds.isEmpty() ? 0 : kinds.indexOf(day.weekday().orElseThrow());
  }

  List<String> names() {
    return shifts.stream().map(Entry::name).toList();
  }

  /**
   * Returns the people on each shift today, with none on those of other days; empty if the job does
   * not say.
   */
  List<Double> current(RosterSettings roster, TableOptions reading, InputFiles inputs) {
    String file = roster.current();
    if (file == null) {
      return List.of();
    }
    List<Double> people =
        RosterTable.read(
            inputs.table("current", file),
            names(),
            OfferedShifts.areTodays(roster, reading, inputs)
                ? RosterTable.Rows.OWN_SHIFTS
                : RosterTable.Rows.SHIFTS,
            roster.weekday(),
            reading,
            inputs);
    return IntStream.range(0, people.size())
        .mapToObj(
            k ->
                shifts.get(k).duties().isEmpty() && shifts.get(k).most() == 0
                    ? Double.valueOf(0)
                    : people.get(k))
        .toList();
  }
}
