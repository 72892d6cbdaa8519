package dev.monro.experiment;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * What one replication may spend of a job's {@code budget} and {@code time-limit}, its verdict
 * included.
 *
 * @param observations its share of the budget; null if there is only a time limit
 * @param verdictPairs the seeds of the verdict; null leaves them to the budget
 * @param keeps whether each observation is stored
 * @param concurrency the observations to keep in flight; 1 leaves it to the method's own batches
 */
public record RunBudget(
    @Nullable Long observations, @Nullable Long verdictPairs, boolean keeps, int concurrency)
    implements Serializable {
  public static final long LEAST = 10;
  static final long ENDLESS = 1L << 40;

  /**
   * A search that stores its observations holds them in memory when it resumes and when it ends.
   */
  public static final long MOST_KEPT = 1_000_000;

  private static final long MOST_PAIRS = 100_000;
  private static final long PAIRS_FOR_AN_INTERVAL = 20;

  /** Returns the most observations to make. */
  public long most() {
    return observations != null ? observations : keeps ? MOST_KEPT : ENDLESS;
  }

  /**
   * Returns how many seeds compare the answer with the start: a tenth of the budget goes to both,
   * and up to a fifth of a small one.
   */
  public long pairs(long total) {
    long usual = Math.max(total / 20, Math.min(total / 10, PAIRS_FOR_AN_INTERVAL));
    return Math.max(
        2, Math.min(MOST_PAIRS, verdictPairs == null ? usual : Math.min(verdictPairs, total / 3)));
  }
}
