package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.QuadraticReward;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.RunContext;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Maximizes gain less a multiple of variance, without enumeration.
 *
 * <p>Since Var r is the least of E(r - m)^2, the cyclical optimum is the maximum over one number m
 * of f(m), the best gain for the reward r - aversion (r - m)^2. A policy whose mean reward is u and
 * mean time t has an objective of at most f(m) + aversion (u - m)^2 / t for every m. That bounds
 * each interval of m from its ends, and the search always splits the interval with the highest
 * bound.
 *
 * <p>The long-run variance is no such minimum. The same search gives candidates, each of which
 * climbs along tangent rewards; a small model is then enumerated, and a large one is reported as
 * not certified.
 */
final class VarianceSolver extends ExactSolver {
  private static final int MOST_CLIMBS = 20;
  private static final int UNCERTIFIED_SPLITS = 30;
  private static final int MOST_SPLITS = 5000;
  private static final double MOST_ENUMERATED = 20_000;

  private final Criterion criterion;
  private final PriorityQueue<Interval> intervals =
      new PriorityQueue<>(
          Comparator.comparingDouble((Interval interval) -> -interval.bound)
              .thenComparingDouble(Interval::peak));
  private boolean cyclical;
  private boolean gainsDiffer;
  private double curvature;
  private double best = Double.NEGATIVE_INFINITY;
  private double size;

  /** An optimum of zero is certified relative to this. */
  private double leastSize;

  private int splits;

  /** A value of m, with a bound on f(m) and the policy that reaches it. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Probe(double centre, double gain, int[] actions) {}

  private record Interval(Probe left, Probe right, double peak, double bound) {}

  VarianceSolver(SparseLaw law, RunContext run, @Nullable Double tolerance) {
    super(law, run, tolerance);
    this.criterion = law.problem.criterion();
  }

  @Override
  public void advance() {
    if (intervals.isEmpty()) {
      begin();
    } else {
      split(intervals.remove());
    }
    double error = Math.max(0, intervals.element().bound - best);
    if (cyclical && !gainsDiffer) {
      report(best, error, 0, size, splits >= MOST_SPLITS);
    } else if (splits < UNCERTIFIED_SPLITS) {
      report(best, Double.POSITIVE_INFINITY, 0, size, false);
    } else if (EnumerationSolver.policies(law.pairs) <= MOST_ENUMERATED) {
      int[] candidate = new int[actions.length];
      do {
        consider(candidate, new StationaryAnalysis(PolicyChain.of(law, candidate)));
      } while (EnumerationSolver.next(law.pairs, candidate));
      conclude(0);
    } else {
      say(
          "This is the best policy found, but it is not certified as the global optimum: "
              + (gainsDiffer
                  ? "the model has several recurrent classes whatever the policy."
                  : "no bound is known for the long-run variance."));
      conclude(Double.POSITIVE_INFINITY);
    }
  }

  private void conclude(double error) {
    report(best, error, 0, size, true);
  }

  private void begin() {
    DoubleSummaryStatistics rewards = new DoubleSummaryStatistics();
    DoubleSummaryStatistics times = new DoubleSummaryStatistics();
    DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
    DoubleSummaryStatistics sizes = new DoubleSummaryStatistics();
    law.forEach(
        block -> {
          Arrays.stream(block.moments()[0]).forEach(rewards);
          Arrays.stream(block.moments()[1]).forEach(times);
          Arrays.stream(block.moments()[4]).forEach(squares);
          Arrays.stream(block.moments()[2])
              .filter(square -> square > 0)
              .map(Math::sqrt)
              .forEach(sizes);
        });
    // With one fixed time, the two variances are the same.
    cyclical =
        criterion.variance() == Criterion.Variance.CYCLICAL
            || squares.getMax() <= (1 + 1e-12) * times.getMin() * times.getMin();
    if (law.pairs.deciding() < law.pairs.states()) {
      // A process that has ended earns nothing in steps of time 1.
      rewards.accept(0);
      times.accept(1);
    }
    double shortest = times.getMin();
    if (times.getMax() > 2 * shortest && law.pairs.deciding() == law.nodes) {
      HowardStep quickest =
          HowardStep.solve(
              law,
              new BellmanOperator.Ratio(
                  new QuadraticReward(0, 0, -1, 0, 0, 0), new QuadraticReward(1, 0, 0, 0, 0, 0)),
              actions.clone());
      shortest = quickest.gainsDiffer() ? shortest : Math.max(shortest, -quickest.pass().most());
    }
    curvature = criterion.aversion() / shortest;
    // The smallest reward sets the floor, since a huge one often only forbids an action.
    leastSize = sizes.getCount() == 0 ? 0 : sizes.getMin() / times.getMax();
    Probe left = probe(rewards.getMin(), actions);
    add(left, probe(rewards.getMax(), left.actions));
  }

  private void split(Interval interval) {
    double width = interval.right.centre - interval.left.centre;
    double centre =
        Scalars.clamp(
            interval.peak, interval.left.centre + width / 8, interval.right.centre - width / 8);
    Probe middle =
        probe(
            centre,
            (interval.left.gain > interval.right.gain ? interval.left : interval.right).actions);
    add(interval.left, middle);
    add(middle, interval.right);
    splits++;
  }

  private void add(Probe left, Probe right) {
    double width = right.centre - left.centre;
    double offset =
        width == 0
            ? 0
            : Scalars.clamp(
                width / 2 + (right.gain - left.gain) / (2 * curvature * width), 0, width);
    double bound =
        Math.min(
            left.gain + curvature * offset * offset,
            right.gain + curvature * (width - offset) * (width - offset));
    intervals.add(new Interval(left, right, left.centre + offset, bound));
  }

  private Probe probe(double centre, int[] from) {
    int[] found = from.clone();
    HowardStep step =
        HowardStep.solve(
            law,
            BellmanOperator.Ratio.perTime(QuadraticReward.about(centre, criterion.aversion())),
            found);
    gainsDiffer |= step.gainsDiffer();
    double rounding =
        law.summary.relativeRounding()
            * (2 * Vectors.largestMagnitude(step.bias()) * curvature / criterion.aversion()
                + Vectors.largestMagnitude(step.gains()));
    Probe probe =
        new Probe(
            centre,
            rounding + (step.gainsDiffer() ? law.problem.score(step.gains()) : step.pass().most()),
            found.clone());
    double reached = consider(found, step.chain());
    for (int climb = 0; !cyclical && climb < MOST_CLIMBS; climb++) {
      step =
          HowardStep.solve(
              law,
              BellmanOperator.Ratio.perTime(step.chain().rates().get(0).tangent(criterion)),
              found);
      double higher = consider(found, step.chain());
      if (higher <= reached) {
        break;
      }
      reached = higher;
    }
    return probe;
  }

  /** Keeps the policy if it is the best so far, and returns its objective. */
  private double consider(int[] candidate, StationaryAnalysis chain) {
    PolicyEvaluation evaluation = PolicyEvaluation.of(law, chain);
    double objective = law.problem.score(evaluation.worth());
    if (objective > best) {
      best = objective;
      actions = candidate.clone();
      values = evaluation.worth();
      size =
          Math.max(
              Math.abs(evaluation.meanReward()) + criterion.aversion() * evaluation.variance(),
              leastSize);
    }
    return objective;
  }
}
