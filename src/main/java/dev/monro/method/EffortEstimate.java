package dev.monro.method;

import java.io.Serializable;

/**
 * What a method expects to spend on a problem.
 *
 * @param iterations where it stops if the job sets no limit
 * @param perIteration the usual budget of one iteration; 0 for a method that draws no random
 *     numbers
 * @param blocks how many pieces of an iteration can run side by side; 0 if it samples no batches
 */
public record EffortEstimate(long iterations, double perIteration, long blocks)
    implements Serializable {
  public static EffortEstimate deterministic(long iterations) {
    return new EffortEstimate(iterations, 0, 0);
  }

  public boolean isDeterministic() {
    return perIteration == 0;
  }

  /** Returns about how many iterations fit the limits. */
  public long iterationsWithin(long iterationLimit, long budget) {
    if (isDeterministic()) {
      return iterationLimit;
    }
    return Math.min(iterationLimit, Math.max(1, (long) (budget / perIteration)));
  }
}
