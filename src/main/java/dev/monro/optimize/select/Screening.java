package dev.monro.optimize.select;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Estimator;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanBound;
import dev.monro.stats.PairedComparison;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges each candidate by its own observations and the leader's.
 *
 * @param sign that which makes the objective a cost
 * @param risk that of one bound, over all the levels
 * @param jumps see {@link CandidateSummary#jumps}
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Screening(
    double sign,
    double risk,
    Constraints constraints,
    double[] jumps,
    int stage,
    @Nullable Candidate leader)
    implements Serializable {
  /**
   * A candidate that is this often observed, and may still lie on either side of a limit, is set
   * aside.
   */
  static final int MOST_FOR_FEASIBILITY = 10_000;

  /**
   * Where a budget cannot serve all, stages take turns. One favours the highest bounds, which hold
   * the guarantee back. The next favours the likeliest winners, by their means plus this many
   * standard errors.
   */
  private static final double OPTIMISM = 3;

  /** Decides whether a candidate meets the constraints on means, if its observations show it. */
  Candidate checkFeasibility(Candidate candidate, double[] point) {
    if (candidate.standing() != Candidate.Standing.UNDECIDED) {
      return candidate;
    }
    int seeds = candidate.seeds();
    List<MeanBound> outputs =
        IntStream.range(0, jumps.length)
            .mapToObj(output -> candidate.series(output, seeds))
            .toList();
    double[] means = Vectors.of(jumps.length, output -> outputs.get(output).mean());
    boolean met = true;
    boolean broken = false;
    double violation = Double.NEGATIVE_INFINITY;
    for (Constraint constraint : constraints.onMeans()) {
      double[] at = Estimator.values(point, outputs(means));
      double excess = constraint.excess(at);
      ToDoubleFunction<double[]> tangent =
          values ->
              Estimator.linearized(constraint::excess, point, outputs(means), outputs(values));
      MeanBound series =
          MeanBound.of(
              seeds,
              seed ->
                  Double.isNaN(candidate.value(seed, 0))
                      ? Double.NaN
                      : tangent.applyAsDouble(
                          Vectors.of(jumps.length, output -> candidate.value(seed, output))));
      double jump =
          IntStream.range(1, jumps.length)
              .mapToObj(
                  moved ->
                      Vectors.with(
                          means, moved, means[moved] + outputs.get(moved).jump(jumps[moved])))
              .mapToDouble(
                  jumped -> Math.abs(tangent.applyAsDouble(jumped) - tangent.applyAsDouble(means)))
              .sum();
      double margin = series.skewedMargin(risk * SampleSizes.share(candidate.level()), jump);
      met &= excess + margin <= constraint.tolerance(at);
      broken |= excess - margin > constraint.tolerance(at) || !Double.isFinite(excess);
      violation = Math.max(violation, Double.isNaN(excess) ? Double.POSITIVE_INFINITY : excess);
    }
    return candidate.judged(
        broken
            ? Candidate.Standing.INFEASIBLE
            : met
                ? Candidate.Standing.CONTENDER
                : seeds >= MOST_FOR_FEASIBILITY
                    ? Candidate.Standing.BORDERLINE
                    : Candidate.Standing.UNDECIDED,
        stage,
        violation);
  }

  /**
   * Bounds how much better than the leader a candidate may be, and drops it if it is shown to be
   * worse.
   */
  Candidate compare(Candidate candidate) {
    if (!candidate.standing().isAlive()) {
      return candidate;
    }
    if (leader == null) {
      return candidate.bounded(Double.POSITIVE_INFINITY, -candidate.violation());
    }
    if (candidate.number() == leader.number()) {
      return candidate.bounded(0, 0);
    }
    PairedComparison pair = lag(candidate, leader);
    MeanBound lag = pair.difference();
    if (lag.count() < 2) {
      return candidate.bounded(Double.POSITIVE_INFINITY, Double.POSITIVE_INFINITY);
    }
    double margin =
        lag.skewedMargin(
            risk * SampleSizes.share(Math.min(candidate.level(), leader.level())), pair.jump());
    double hope =
        stage % 2 == 1
            ? margin
            : OPTIMISM * StrictMath.hypot(lag.standardError(), pair.jump() / lag.count());
    Candidate bounded = candidate.bounded(margin - lag.mean(), hope - lag.mean());
    return lag.mean() > margin
        ? bounded.judged(Candidate.Standing.BEATEN, stage, candidate.violation())
        : bounded;
  }

  /** Returns how much worse a candidate is than another, on the seeds that both have had. */
  private PairedComparison lag(Candidate candidate, Candidate other) {
    return PairedComparison.of(
        Math.min(candidate.seeds(), other.seeds()),
        seed -> candidate.value(seed, 0),
        seed -> other.value(seed, 0),
        sign,
        jumps[0]);
  }

  /**
   * Returns a candidate's row, where the leader is the answer and is vouched for to within the
   * given tolerance.
   */
  Ranking rank(Candidate candidate, double vouched) {
    MeanBound own = candidate.series(0, candidate.seeds());
    boolean selected = leader != null && leader.number() == candidate.number();
    Interval distance = Interval.NONE;
    if (leader != null && own.count() > 0) {
      Interval behind = selected ? Interval.exactly(0) : lag(candidate, leader).interval();
      distance =
          new Interval(
              Math.max(0, behind.mean()),
              Math.max(0, behind.low()),
              Math.max(0, behind.high()) + vouched);
    }
    return new Ranking(
        candidate.number(),
        selected ? "selected" : Wording.key(candidate.standing()),
        candidate.seeds(),
        candidate.seeds() - own.count(),
        own.interval(own.jump(jumps[0])),
        candidate.standing().isAlive() ? 0 : candidate.stage(),
        distance);
  }

  private static double[] outputs(double[] values) {
    return Arrays.copyOfRange(values, 1, values.length);
  }
}
