package dev.monro.optimize.staffing;

import dev.monro.optimize.Coverage;
import dev.monro.optimize.DayTally;
import dev.monro.stats.Ratio;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.IntStream;

/** A measure of service. Each is the ratio of two sums over the days, or one less that. */
public enum Measure {
  SERVICE_LEVEL(DayTally.Count.LATE),
  WORST_HOUR(DayTally.Count.LATE),
  ABANDONED(DayTally.Count.ABANDONED),
  WAIT(DayTally.Count.SECONDS_WAITED),
  OCCUPANCY(DayTally.Count.OFFERED);

  /** Stands for all the hours of the day. */
  public static final int ALL_DAY = -1;

  /** The output that is no measure of service: the sum of the plan. */
  public static final String PEOPLE = "people";

  final DayTally.Count counted;

  Measure(DayTally.Count counted) {
    this.counted = counted;
  }

  /** Returns its name as an output. */
  public String output() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Turns the ratio, of which less is better, into the measure; or the measure into the ratio. */
  public double flip(double value) {
    return counted == DayTally.Count.LATE ? 1 - value : value;
  }

  /** Returns the ratio within a clock hour, or {@link #ALL_DAY}. */
  public Ratio of(List<DayTally> days, Coverage coverage, int hour) {
    if (this == OCCUPANCY) {
      return new Ratio(
          days.stream().mapToDouble(DayTally::busy).toArray(),
          days.stream().mapToDouble(DayTally::present).toArray());
    }
    int[] slots =
        IntStream.range(0, coverage.slots())
            .filter(slot -> hour == ALL_DAY || coverage.hour(slot) == hour)
            .toArray();
    Function<DayTally.Count, double[]> sums =
        count ->
            days.stream()
                .mapToDouble(
                    day -> Arrays.stream(slots).mapToDouble(slot -> day.of(count)[slot]).sum())
                .toArray();
    return new Ratio(sums.apply(counted), sums.apply(DayTally.Count.OFFERED));
  }

  /** Returns the hours to which it applies: for the worst hour, each that has calls. */
  public int[] hours(List<DayTally> days, Coverage coverage) {
    return this != WORST_HOUR
        ? new int[] {ALL_DAY}
        : IntStream.range(0, coverage.slots())
            .filter(slot -> days.stream().anyMatch(day -> day.of(DayTally.Count.OFFERED)[slot] > 0))
            .map(coverage::hour)
            .distinct()
            .toArray();
  }
}
