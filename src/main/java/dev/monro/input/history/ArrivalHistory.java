package dev.monro.input.history;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The arrivals of each period of some days, in the order of the days.
 *
 * @param periods the name of each period: its time of day, or the user's own label
 * @param opening the minute of the day at which the first period begins; negative if the periods
 *     have no times
 * @param minutes the length of a period, if they have times
 * @param length the minutes from opening to closing, which may cut the last period short
 */
public record ArrivalHistory(
    List<String> periods, int opening, int minutes, int length, List<Day> days)
    implements Serializable {

  /** One day. Its date is null if the table does not give it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Day(String name, @Nullable LocalDate date, double[] arrivals)
      implements Serializable {
    public double total() {
      return Arrays.stream(arrivals).sum();
    }

    public Day times(double factor) {
      return new Day(name, date, Vectors.of(arrivals.length, period -> factor * arrivals[period]));
    }

    /** Returns its weekday, by its date or else by its name. */
    public Optional<DayOfWeek> weekday() {
      return date != null ? Optional.of(date.getDayOfWeek()) : DateText.weekday(name);
    }
  }

  /** Returns a history whose periods are named by their times of day. */
  static ArrivalHistory timed(int opening, int minutes, int length, List<Day> days) {
    List<String> times =
        IntStream.range(0, (int) Scalars.ceilDiv(length, minutes))
            .mapToObj(k -> ClockText.of(opening + k * minutes))
            .toList();
    return new ArrivalHistory(times, opening, minutes, length, days);
  }

  public ArrivalHistory with(List<Day> others) {
    return new ArrivalHistory(periods, opening, minutes, length, others);
  }

  public boolean hasTimes() {
    return opening >= 0;
  }

  public double[] meanDay() {
    return Vectors.of(
        periods.size(),
        period -> days.stream().mapToDouble(day -> day.arrivals()[period]).sum() / days.size());
  }
}
