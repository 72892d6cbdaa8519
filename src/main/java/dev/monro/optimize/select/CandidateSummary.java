package dev.monro.optimize.select;

import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * What the driver needs to know of all the candidates. Parts merge into the whole, in any order.
 */
public final class CandidateSummary implements Serializable {
  private static final long serialVersionUID = 1;
  private final double sign;
  private final double tolerance;
  long observations;
  long failures;
  int stage;
  int unobserved;
  int failed;
  int borderline;

  /**
   * How many could still be the best, and the most by which one of them may be better than the
   * leader.
   */
  int alive;

  double bound;

  /**
   * For each output, the widest range that one candidate has shown, and whether any value was other
   * than 0 or 1.
   */
  final double[] widest;

  final boolean[] graded;

  /**
   * What the next level would cost for the candidates that are not yet within the tolerance, by
   * their ranks.
   */
  final TreeMap<Integer, Demand> demands = new TreeMap<>();

  /**
   * Among the contenders with the most observations, the best; if there is none, the nearest to
   * meeting the constraints.
   */
  @Nullable Candidate leader;

  private double leadersCost;

  /** Some observations, and the highest level that they reach. */
  record Demand(long observations, int level) implements Serializable {
    Demand plus(Demand other) {
      return new Demand(observations + other.observations, Math.max(level, other.level));
    }
  }

  CandidateSummary(double sign, double tolerance, int outputs) {
    this.sign = sign;
    this.tolerance = tolerance;
    this.widest = new double[outputs];
    this.graded = new boolean[outputs];
  }

  public void add(Candidate candidate) {
    if (candidate.level() == 0) {
      unobserved++;
      return;
    }
    observations += candidate.seeds();
    failures += candidate.failures();
    stage = Math.max(stage, candidate.stage());
    failed += candidate.standing() == Candidate.Standing.FAILED ? 1 : 0;
    borderline += candidate.standing() == Candidate.Standing.BORDERLINE ? 1 : 0;
    for (int output = 0; output < widest.length; output++) {
      noteRange(candidate, output);
    }
    if (candidate.standing().isAlive()) {
      alive++;
      bound = Math.max(bound, candidate.bound());
      if (wantsMore(candidate, tolerance)) {
        demands.merge(
            candidate.rank(),
            new Demand(
                SampleSizes.size(candidate.level() + 1) - candidate.seeds(), candidate.level() + 1),
            Demand::plus);
      }
    }
    if (candidate.standing() != Candidate.Standing.FAILED
        && candidate.standing() != Candidate.Standing.BEATEN) {
      offer(
          candidate,
          candidate.standing() == Candidate.Standing.CONTENDER
              ? sign * candidate.series(0, candidate.seeds()).mean()
              : candidate.violation());
    }
  }

  static boolean wantsMore(Candidate candidate, double tolerance) {
    return candidate.standing().isAlive()
        && candidate.bound() > tolerance
        && candidate.level() < SampleSizes.TOP;
  }

  private void noteRange(Candidate candidate, int output) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int at = output; at < candidate.values().length; at += widest.length) {
      double value = candidate.values()[at];
      least = value < least ? value : least;
      most = value > most ? value : most;
      graded[output] |= value != 0 && value != 1 && !Double.isNaN(value);
    }
    widest[output] = Math.max(widest[output], most - least);
  }

  private static int seniority(Candidate candidate) {
    return candidate.standing() == Candidate.Standing.CONTENDER
        ? candidate.level()
        : candidate.standing() == Candidate.Standing.INFEASIBLE ? -1 : 0;
  }

  private void offer(Candidate candidate, double cost) {
    if (leader == null
        || (seniority(candidate) != seniority(leader)
            ? seniority(candidate) > seniority(leader)
            : cost != leadersCost ? cost < leadersCost : candidate.number() < leader.number())) {
      leader = candidate;
      leadersCost = cost;
    }
  }

  public CandidateSummary merge(CandidateSummary other) {
    observations += other.observations;
    failures += other.failures;
    stage = Math.max(stage, other.stage);
    unobserved += other.unobserved;
    failed += other.failed;
    borderline += other.borderline;
    alive += other.alive;
    bound = Math.max(bound, other.bound);
    for (int output = 0; output < widest.length; output++) {
      widest[output] = Math.max(widest[output], other.widest[output]);
      graded[output] |= other.graded[output];
    }
    other.demands.forEach((rank, demand) -> demands.merge(rank, demand, Demand::plus));
    if (other.leader != null) {
      offer(other.leader, other.leadersCost);
    }
    return this;
  }

  /** Returns an empty summary of the same selection. */
  public CandidateSummary blank() {
    return new CandidateSummary(sign, tolerance, widest.length);
  }

  public long observations() {
    return observations;
  }

  /** Returns the leader if it is known to meet the constraints. */
  @Nullable Candidate contender() {
    return leader != null && leader.standing() == Candidate.Standing.CONTENDER ? leader : null;
  }

  /**
   * Returns, for each output, the size to allow for a value that a candidate has never shown. Zeros
   * and ones may be either.
   */
  double[] jumps() {
    return Vectors.of(widest.length, output -> graded[output] ? widest[output] : 1);
  }
}
