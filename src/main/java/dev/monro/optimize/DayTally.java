package dev.monro.optimize;

import java.io.Serializable;

/**
 * What came of one day's calls, by the slot in which they arrived.
 *
 * @param counts a row for each {@link Count}
 * @param busy the seconds that were spent on calls
 * @param present the seconds for which people were there to take them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record DayTally(int kind, double[][] counts, double busy, double present)
    implements Serializable {
  /** What is counted. A call is late unless it was answered in time. */
  public enum Count {
    OFFERED,
    LATE,
    ABANDONED,
    SECONDS_WAITED
  }

  @SuppressWarnings("EnumOrdinal") // The rows are in this order.
  public double[] of(Count count) {
    return counts[count.ordinal()];
  }
}
