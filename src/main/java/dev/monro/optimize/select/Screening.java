package dev.monro.optimize.select;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Constraints;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanBound;
import java.io.Serializable;
import java.util.List;
import java.util.function.IntToDoubleFunction;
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

  /** Differences are equal if they agree to this share of the values, as single precision does. */
  private static final double ROUNDING = 1e-6;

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
      double[] at = Constraints.values(point, means);
      double excess = constraint.excess(at);
      MeanBound series =
          MeanBound.of(
              seeds,
              seed ->
                  Double.isNaN(candidate.value(seed, 0))
                      ? Double.NaN
                      : Constraints.linearized(
                          constraint::excess,
                          point,
                          means,
                          Vectors.of(jumps.length, output -> candidate.value(seed, output))));
      double jump =
          IntStream.range(1, jumps.length)
              .mapToDouble(
                  moved ->
                      Math.abs(
                          Constraints.linearized(
                                  constraint::excess,
                                  point,
                                  means,
                                  Vectors.of(
                                      means.length,
                                      output ->
                                          means[output]
                                              + (output == moved
                                                  ? jump(outputs.get(moved), moved)
                                                  : 0)))
                              - Constraints.linearized(constraint::excess, point, means, means)))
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
        candidate.bound(),
        candidate.priority(),
        violation);
  }

  /**
   * Returns the size of a value that a series may not have shown; 0 unless it has few distinct
   * ones.
   */
  private double jump(MeanBound series, int output) {
    return !series.tied() ? 0 : series.range() > 0 ? series.range() : jumps[output];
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
      return candidate.judged(
          candidate.standing(),
          stage,
          Double.POSITIVE_INFINITY,
          -candidate.violation(),
          candidate.violation());
    }
    if (candidate.number() == leader.number()) {
      return candidate.judged(candidate.standing(), stage, 0, 0, candidate.violation());
    }
    MeanBound lag = lag(candidate, leader);
    double jump = jump(candidate, leader, lag);
    double margin =
        lag.skewedMargin(
            risk * SampleSizes.share(Math.min(candidate.level(), leader.level())), jump);
    return lag.count() < 2
        ? candidate.judged(
            candidate.standing(),
            stage,
            Double.POSITIVE_INFINITY,
            Double.POSITIVE_INFINITY,
            candidate.violation())
        : candidate.judged(
            lag.mean() > margin ? Candidate.Standing.BEATEN : candidate.standing(),
            stage,
            margin - lag.mean(),
            (stage % 2 == 1
                    ? margin
                    : OPTIMISM * StrictMath.hypot(lag.standardError(), jump / lag.count()))
                - lag.mean(),
            candidate.violation());
  }

  /** Returns how much worse a candidate is than another, on the seeds that both have had. */
  private MeanBound lag(Candidate candidate, Candidate other) {
    return MeanBound.of(
        Math.min(candidate.seeds(), other.seeds()),
        seed -> sign * (candidate.value(seed, 0) - other.value(seed, 0)));
  }

  /**
   * Two candidates whose difference is mostly the same, such as two stocks that seldom run out, may
   * part on a rare seed. Until they have parted on a first stage's worth of seeds, they may do so
   * by as much as their values vary.
   */
  private double jump(Candidate candidate, Candidate other, MeanBound lag) {
    int seeds = Math.min(candidate.seeds(), other.seeds());
    MeanBound one = candidate.series(0, seeds);
    MeanBound two = other.series(0, seeds);
    double range = Math.max(lag.range(), Math.max(one.range(), two.range()));
    if (one.tied() || two.tied()) {
      return range > 0 ? range : jumps[0];
    }
    int parted =
        lag.count()
            - mostlyEqual(
                seeds,
                seed -> candidate.value(seed, 0) - other.value(seed, 0),
                ROUNDING * (Math.abs(one.mean()) + range));
    return 2 * parted >= lag.count()
        ? 0
        : parted < SampleSizes.size(SampleSizes.USUAL_FIRST) ? range : lag.range();
  }

  /**
   * Counts the values that equal the majority's, if there is one (Boyer and Moore's vote). NaNs are
   * left out.
   */
  private static int mostlyEqual(int length, IntToDoubleFunction series, double within) {
    double usual = Double.NaN;
    int votes = 0;
    for (int k = 0; k < length; k++) {
      double value = series.applyAsDouble(k);
      if (!Double.isNaN(value)) {
        usual = votes == 0 ? value : usual;
        votes += Math.abs(value - usual) <= within ? 1 : -1;
      }
    }
    int equal = 0;
    for (int k = 0; k < length; k++) {
      equal += Math.abs(series.applyAsDouble(k) - usual) <= within ? 1 : 0;
    }
    return equal;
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
      MeanBound lag = lag(candidate, leader);
      Interval behind = selected ? Interval.exactly(0) : lag.interval(jump(candidate, leader, lag));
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
        own.interval(jump(own, 0)),
        candidate.standing().isAlive() ? 0 : candidate.stage(),
        distance);
  }
}
