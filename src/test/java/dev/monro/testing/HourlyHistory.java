package dev.monro.testing;

import java.time.LocalDateTime;
import java.util.function.IntBinaryOperator;

/** Histories of hourly counts that begin on a Monday. */
public final class HourlyHistory {
  private HourlyHistory() {}

  /** Takes the count of each day and hour, both from 0. An hour without arrivals has no row. */
  public static String of(int days, IntBinaryOperator count) {
    StringBuilder table = new StringBuilder("time,calls\n");
    for (int hour = 0; hour < 24 * days; hour++) {
      int arrivals = count.applyAsInt(hour / 24, hour % 24);
      if (arrivals > 0) {
        table
            .append(LocalDateTime.of(2025, 3, 3, 0, 0).plusHours(hour))
            .append(',')
            .append(arrivals)
            .append('\n');
      }
    }
    return table.toString();
  }
}
