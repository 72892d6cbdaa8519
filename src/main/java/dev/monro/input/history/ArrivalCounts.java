package dev.monro.input.history;

import dev.monro.input.TableRow;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Arrivals summed by day and by minute. The counts of a table's segments merge into those of the
 * whole.
 */
final class ArrivalCounts implements TimestampedRows.Tally<ArrivalCounts> {
  private static final long serialVersionUID = 1;
  static final int MOST_DAYS = 10_000;

  private static final int MINUTES = ClockText.MINUTES_A_DAY;

  /** A pause this long is taken for the hours in which a desk is closed. */
  private static final int CLOSED_MINUTES = 240;

  /** The count of a minute that has no row. Adding any count to it, even 0, changes its sign. */
  private static final double NO_ROW = -0.0;

  /** The minute at which a day begins; earlier times belong to the day before. */
  private final int origin;

  /** Whether each row is one arrival, and not the count of a period. */
  private final boolean listed;

  private final TreeMap<Long, double[]> days = new TreeMap<>();
  private final BitSet seen = new BitSet();

  private long rows;

  ArrivalCounts(int origin, boolean listed) {
    this.origin = origin;
    this.listed = listed;
  }

  @Override
  public void add(TableRow row, long minute, double arrivals) {
    add(minute, arrivals);
    if (days.size() > MOST_DAYS) {
      throw row.error(
          "the limit is " + Wording.count(MOST_DAYS, "day") + ". Keep the recent ones.");
    }
  }

  /** Adds arrivals at a minute since the beginning of day 0. */
  void add(long minute, double arrivals) {
    int slot = Math.floorMod(minute - origin, MINUTES);
    day(Math.floorDiv(minute - origin, MINUTES))[slot] += arrivals;
    seen.set(slot);
    rows++;
  }

  private double[] day(long number) {
    return days.computeIfAbsent(number, fresh -> Vectors.of(MINUTES, slot -> NO_ROW));
  }

  @Override
  public void merge(ArrivalCounts other) {
    other.days.forEach(
        (number, slots) -> {
          double[] own = day(number);
          Arrays.setAll(own, slot -> own[slot] + slots[slot]);
        });
    seen.or(other.seen);
    rows += other.rows;
  }

  /** Returns how many rows have the minute of an earlier one. */
  private long repeats() {
    return rows
        - days.values().stream()
            .flatMapToDouble(Arrays::stream)
            .filter(count -> Double.compare(count, NO_ROW) != 0)
            .count();
  }

  /**
   * Returns whether nearly every day has one row at each of the same times, as in a table of
   * counts.
   */
  boolean looksLikeGrid() {
    long repeats = repeats();
    return rows > 20
        && repeats <= rows / 20
        && rows - repeats >= 0.9 * days.size() * seen.cardinality()
        && (days.size() > 1 || step() > 1);
  }

  /**
   * Returns the minutes of which all the gaps between rows are multiples; 0 if only one time was
   * seen.
   */
  private int step() {
    return seen.stream().map(slot -> slot - seen.nextSetBit(0)).reduce(0, ArithmeticUtils::gcd);
  }

  /**
   * Refuses a day that seems to be cut in the middle of its work: its longest pause lies inside it.
   */
  private void checkTheDaysEnd() {
    int[] busy =
        seen.stream()
            .filter(slot -> days.values().stream().anyMatch(day -> day[slot] > 0))
            .toArray();
    int resumes =
        IntStream.range(1, busy.length)
            .boxed()
            .max(Comparator.comparingInt(k -> busy[k] - busy[k - 1]))
            .orElse(0);
    int pause = resumes == 0 ? 0 : busy[resumes] - busy[resumes - 1];
    if (pause >= CLOSED_MINUTES
        && pause > busy[0] + MINUTES - busy[busy.length - 1] + CLOSED_MINUTES / 2) {
      throw BadInputException.about(
          "closes",
          "is needed, with opens. Nothing arrives between "
              + ClockText.of((origin + busy[resumes - 1]) % MINUTES)
              + " and "
              + ClockText.of((origin + busy[resumes]) % MINUTES)
              + ", but the day would run from "
              + ClockText.of(origin)
              + " through that pause. Set both to when the work begins and ends.");
    }
  }

  /**
   * Returns the days, cut into periods.
   *
   * @param naming makes a day from its number and its arrivals
   */
  ArrivalHistory history(
      HistorySettings settings,
      BiFunction<Long, double[], ArrivalHistory.Day> naming,
      Consumer<String> notes) {
    int step = listed ? 0 : step();
    int minutes = settings.minutes() > 0 ? settings.minutes() : step > 0 ? step : 60;
    if (step > 0 && minutes % step != 0) {
      throw BadInputException.about(
          "period",
          "is "
              + minutes
              + " minutes, but the history has a count every "
              + step
              + ". Set it to a multiple of that, or remove it.");
    }
    if (settings.closing() < 0) {
      checkTheDaysEnd();
    }
    int first = settings.opening() >= 0 ? 0 : seen.nextSetBit(0);
    int begin =
        settings.opening() >= 0 || minutes == step
            ? first
            : first - first % minutes + (step > 0 ? first % step : 0);
    int end =
        settings.closing() >= 0
            ? 1 + Math.floorMod(settings.closing() - origin - 1, MINUTES)
            : seen.length();
    if (end <= begin) {
      throw BadInputException.about(
          "closes",
          "is not after the history's first period. Set opens too, if the day runs past midnight.");
    }
    int count = (int) Scalars.ceilDiv(end - begin, minutes);
    List<ArrivalHistory.Day> cut = new ArrayList<>();
    double outside = 0;
    for (Map.Entry<Long, double[]> day : days.entrySet()) {
      double[] arrivals = new double[count];
      for (int slot = seen.nextSetBit(0); slot >= 0; slot = seen.nextSetBit(slot + 1)) {
        if (slot < end) {
          arrivals[(slot - begin) / minutes] += day.getValue()[slot];
        } else {
          outside += day.getValue()[slot];
        }
      }
      cut.add(naming.apply(day.getKey(), arrivals));
    }
    if (outside > 0) {
      notes.accept(
          Wording.count(Math.round(outside), "arrival")
              + " between closes and opens are left out.");
    }
    explain(notes);
    int length =
        settings.closing() >= 0 ? end - begin : step > 0 ? end - 1 + step - begin : count * minutes;
    return ArrivalHistory.timed(
        (origin + begin) % MINUTES, minutes, Math.min(length, count * minutes), cut);
  }

  static String repeatNote(long rows) {
    return "The history repeats a timestamp in "
        + Wording.count(rows, "row")
        + ". Their counts are added, as suits several queues; delete any that are copies.";
  }

  private void explain(Consumer<String> notes) {

    if (listed) {
      notes.accept("Each row of the history is read as one arrival.");
    } else if (repeats() > 0) {
      notes.accept(repeatNote(repeats()));
    }
    List<String> absent =
        days.isEmpty()
            ? List.of()
            : LongStream.range(days.firstKey(), days.lastKey())
                .filter(day -> !days.containsKey(day))
                .mapToObj(day -> LocalDate.ofEpochDay(day).toString())
                .limit(MOST_DAYS)
                .toList();
    if (!absent.isEmpty()) {
      notes.accept("Dates without rows are taken to be closed: " + Wording.some(absent, 5) + ".");
    }
  }
}
