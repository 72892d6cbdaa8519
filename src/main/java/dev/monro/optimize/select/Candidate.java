package dev.monro.optimize.select;

import dev.monro.stats.MeanBound;
import java.io.Serializable;

/**
 * One candidate, and all that is known of it.
 *
 * @param level its place on the {@link SampleSizes}
 * @param values for each seed in turn, the objective and then the outputs that constraints name;
 *     NaN where the observation failed
 * @param stage the last at which it was observed, or fell
 * @param bound the most by which it may be better than the leader
 * @param priority how much more observations of it should help
 * @param violation the most by which its means break a constraint
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Candidate(
    int number,
    int level,
    double[] values,
    Standing standing,
    int stage,
    double bound,
    double priority,
    double violation)
    implements Serializable {
  /** Where a candidate stands. The first two could still be the best. */
  public enum Standing {
    /** It is known to meet the constraints, if there are any. */
    CONTENDER,
    /** It may or may not meet them. */
    UNDECIDED,
    /** Its means lie too near a constraint's limit to tell. */
    BORDERLINE,
    INFEASIBLE,
    BEATEN,
    /** Most of its observations failed. */
    FAILED;

    boolean isAlive() {
      return this == CONTENDER || this == UNDECIDED;
    }
  }

  private static final double[] NOTHING = new double[0];

  /** Returns a candidate that has not been observed. */
  public static Candidate fresh(int number) {
    return new Candidate(number, 0, NOTHING, Standing.UNDECIDED, 0, Double.POSITIVE_INFINITY, 0, 0);
  }

  public int seeds() {
    return SampleSizes.size(level);
  }

  double value(int seed, int output) {
    return values[seed * (values.length / seeds()) + output];
  }

  MeanBound series(int output, int seeds) {
    return MeanBound.of(seeds, seed -> value(seed, output));
  }

  int failures() {
    int failures = 0;
    for (int seed = 0; seed < seeds(); seed++) {
      failures += Double.isNaN(value(seed, 0)) ? 1 : 0;
    }
    return failures;
  }

  /** Returns this with the standing found at a stage. */
  Candidate judged(Standing found, int at, double newViolation) {
    return new Candidate(
        number, level, values, found, found.isAlive() ? stage : at, bound, priority, newViolation);
  }

  /** Returns this with the same standing, and another bound and priority. */
  Candidate bounded(double newBound, double newPriority) {
    return new Candidate(number, level, values, standing, stage, newBound, newPriority, violation);
  }

  /**
   * Returns a number that orders priorities to two digits. Its last bits split up candidates that
   * tie.
   */
  int rank() {
    int bits = Float.floatToIntBits((float) priority);
    return ((bits ^ ((bits >> 31) & Integer.MAX_VALUE)) & -(1 << 17))
        | ((number * 0x9E3779B9) >>> 26);
  }
}
