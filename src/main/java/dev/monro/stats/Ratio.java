package dev.monro.stats;

import dev.monro.math.Vectors;
import java.util.Arrays;

/** One sum over another, such as late calls over all calls, with a term of each for every day. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Ratio(double[] above, double[] below) {
  /** Returns the ratio; 0 if there is nothing below. */
  public double value() {
    return total() == 0 ? 0 : Arrays.stream(above).sum() / total();
  }

  public double total() {
    return Arrays.stream(below).sum();
  }

  /**
   * Returns a number for each day, whose mean is the ratio and has its error (the delta method).
   */
  public double[] linearized() {
    double value = value();
    double usual = total() / below.length;
    return Vectors.of(
        above.length, day -> usual == 0 ? 0 : value + (above[day] - value * below[day]) / usual);
  }
}
