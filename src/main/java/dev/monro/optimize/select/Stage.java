package dev.monro.optimize.select;

import dev.monro.optimize.Probe;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import org.apache.commons.lang3.ArrayUtils;

/**
 * One round of observations. Every candidate meets the same seeds in the same order.
 *
 * @param levels gives the level that a candidate is to reach
 * @param observations how many that takes in all
 * @param leader the number of the leader, which is never dropped for its failures
 */
public record Stage(
    int number,
    StreamAddress seeds,
    Levels levels,
    long observations,
    int leader,
    boolean constrained)
    implements Serializable {
  /** Says how far a candidate is to be observed. */
  @FunctionalInterface
  interface Levels extends Serializable {
    int of(Candidate candidate);
  }

  /** Returns the first seed that a candidate has not had. */
  public int from(Candidate candidate) {
    return candidate.seeds();
  }

  /** Returns the seed at which its observations stop. */
  public int to(Candidate candidate) {
    return Math.max(candidate.seeds(), SampleSizes.size(levels.of(candidate)));
  }

  public Probe probe(double[] point, int seed) {
    return new Probe(point, Probe.seedAt(seeds.child(seed)));
  }

  /** Returns a candidate with the values of its new seeds. */
  public Candidate extend(Candidate candidate, double[] more) {
    Candidate longer =
        new Candidate(
            candidate.number(),
            levels.of(candidate),
            ArrayUtils.addAll(candidate.values(), more),
            !constrained
                ? Candidate.Standing.CONTENDER
                : number == 1 ? Candidate.Standing.UNDECIDED : candidate.standing(),
            number,
            candidate.bound(),
            candidate.priority(),
            candidate.violation());
    return 2 * longer.failures() > longer.seeds() && candidate.number() != leader
        ? longer.judged(Candidate.Standing.FAILED, number, 0).bounded(0, 0)
        : longer;
  }
}
