package dev.monro.input.history;

import dev.monro.math.Scalars;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.apache.commons.math3.util.ArithmeticUtils;

/**
 * Arrivals summed by day and by slot of the day. The counts of a table's segments merge into those
 * of the whole.
 */
final class ArrivalCounts implements Serializable {
  private static final long serialVersionUID = 1;
  static final int MOST_DAYS = 10_000;

  /** The minute at which a day begins; earlier times belong to the day before. */
  private final int origin;

  private final int slotMinutes;
  private final TreeMap<Long, double[]> days = new TreeMap<>();
  private final BitSet seen = new BitSet();
  private long rows;
  private boolean universal = true;

  ArrivalCounts(int origin, int slotMinutes) {
    this.origin = origin;
    this.slotMinutes = slotMinutes;
  }

  /**
   * Adds arrivals at a minute since the beginning of day 0, and returns false if there are then too
   * many days.
   */
  boolean add(long minute, double arrivals) {
    int slot = Math.floorMod(minute - origin, ArrivalHistory.MINUTES_A_DAY) / slotMinutes;
    day(Math.floorDiv(minute - origin, ArrivalHistory.MINUTES_A_DAY))[slot] += arrivals;
    seen.set(slot);
    rows++;
    return days.size() <= MOST_DAYS;
  }

  private double[] day(long number) {
    return days.computeIfAbsent(
        number,
        fresh -> new double[(int) Scalars.ceilDiv(ArrivalHistory.MINUTES_A_DAY, slotMinutes)]);
  }

  ArrivalCounts merge(ArrivalCounts other) {
    other.days.forEach(
        (number, slots) -> {
          double[] own = day(number);
          Arrays.setAll(own, slot -> own[slot] + slots[slot]);
        });
    seen.or(other.seen);
    rows += other.rows;
    universal &= other.universal;
    return this;
  }

  void readInUniversalTime(boolean all) {
    universal = all;
  }

  boolean isInUniversalTime() {
    return universal;
  }

  /**
   * Returns whether each row has a slot to itself and nearly every slot has one, as in a table of
   * counts.
   */
  boolean looksLikeGrid() {
    return rows > 20
        && rows >= 0.95 * days.size() * seen.cardinality()
        && days.values().stream().flatMapToDouble(Arrays::stream).allMatch(count -> count <= 1);
  }

  /**
   * Returns the minutes of which all the gaps between slots are multiples; 0 if only one slot was
   * seen.
   */
  private int step() {
    return slotMinutes
        * seen.stream().map(slot -> slot - seen.nextSetBit(0)).reduce(0, ArithmeticUtils::gcd);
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
    int minutes = settings.minutes() > 0 ? settings.minutes() : step() > 0 ? step() : 60;
    if (slotMinutes != minutes && step() > 0 && minutes % step() != 0) {
      throw BadInputException.about(
          "period",
          "is "
              + minutes
              + " minutes, but the history has a count every "
              + step()
              + ". Set it to a multiple of that, or remove it.");
    }
    int first = settings.opening() >= 0 ? 0 : seen.nextSetBit(0) * slotMinutes;
    int begin =
        settings.opening() >= 0 || minutes == step()
            ? first
            : first - first % minutes + (step() > 0 ? first % step() : 0);
    int end =
        settings.closing() >= 0
            ? 1 + Math.floorMod(settings.closing() - origin - 1, ArrivalHistory.MINUTES_A_DAY)
            : (seen.length() - 1) * slotMinutes + 1;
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
        if (slot * slotMinutes < end) {
          arrivals[(slot * slotMinutes - begin) / minutes] += day.getValue()[slot];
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
    int opening = (origin + begin) % ArrivalHistory.MINUTES_A_DAY;
    return new ArrivalHistory(
        ArrivalHistory.labels(opening, minutes, count), opening, minutes, cut);
  }

  /** Returns the minute at which a day begins by a job's settings, or else midnight. */
  static int origin(HistorySettings settings) {
    return Math.max(0, settings.opening());
  }
}
