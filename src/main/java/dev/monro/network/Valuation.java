package dev.monro.network;

import dev.monro.lanes.LaneKernel;
import dev.monro.math.Cholesky;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.random.StreamAddress;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A policy's cost in continuous time, from fresh paths. The error of the time step is taken out by
 * Richardson extrapolation, and the whole of that correction is added to each side of the interval.
 * Two martingales serve as control variates (Henderson and Glynn, "Approximating Martingales for
 * Variance Reduction in Markov Process Simulation"), with multiples that are fitted on other paths.
 *
 * @param levels each buffer's mean level, discounted if the cost is
 * @param isSettled whether the paths had reached their steady state
 * @param costs of each path, for a comparison with another policy on the same ones
 * @param corrections those of the cost, as {@link ScoringPaths} has them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Valuation(
    Interval cost,
    double standardError,
    List<Interval> levels,
    boolean isSettled,
    double[] costs,
    double[] corrections) {
  /**
   * A path lasts this many settling times, unless the discount has then fallen by more than
   * exp(-FADED).
   */
  private static final double LENGTH = 16;

  private static final double FADED = 12;
  private static final int PILOT_BLOCKS = 2;
  private static final int LEAST_BLOCKS = 4;

  /**
   * The standard error that is sought, as a share of the cost, and the most multiplications to
   * spend on it.
   */
  private static final double PRECISION = 5e-4;

  private static final double MOST_WORK = 6e10;

  /**
   * A step costs about as much as this many multiplications for each buffer, and so many in a
   * network.
   */
  private static final double BUFFER_WORK = 80;

  private static final double NETWORK_WORK = 3000;

  /**
   * Paths that are still drifting are tried this many times, each with so many times the length.
   */
  private static final int ATTEMPTS = 3;

  private static final int STRETCH = 4;

  /** Values some policies on the same paths: on so many, or with null on enough for the first. */
  public static List<Valuation> of(
      NetworkProblem problem,
      List<FeedbackPolicy> policies,
      @Nullable Long paths,
      StreamAddress address,
      Cluster cluster) {
    for (int attempt = 1, stretch = 1; ; attempt++, stretch *= STRETCH) {
      int steps =
          (int)
              Math.ceil(
                  Math.min(
                          stretch * LENGTH * problem.settling, FADED / problem.costs.discountRate())
                      / problem.timeStep);
      List<Valuation> found = new ArrayList<>();
      int blocks = paths == null ? 0 : (int) Scalars.ceilDiv(paths, LaneKernel.WIDTH);
      for (FeedbackPolicy policy : policies) {
        List<ScoringPaths> pilot =
            cluster.run(
                PILOT_BLOCKS,
                block -> ScoringPaths.of(problem, policy, steps, address.child(-1 - block)));
        double[] multiples = multiples(pilot);
        blocks =
            blocks > 0
                ? blocks
                : blocks(
                    problem,
                    policy,
                    steps,
                    Estimate.of(joined(pilot, own -> own.controlled(multiples))));
        found.add(
            of(
                cluster.run(
                    blocks, block -> ScoringPaths.of(problem, policy, steps, address.child(block))),
                multiples));
      }
      if (attempt == ATTEMPTS || found.stream().allMatch(Valuation::isSettled)) {
        return found;
      }
    }
  }

  private static int blocks(
      NetworkProblem problem, FeedbackPolicy policy, int steps, Estimate pilot) {
    double work =
        problem.dynamics.buffers()
                * (BUFFER_WORK + problem.dynamics.buffers() + problem.dynamics.controls())
            + (policy.isNeural() ? NETWORK_WORK : 0);
    double affordable =
        MOST_WORK / (work * LaneKernel.WIDTH * (ScoringPaths.REFINEMENT + 1) * steps);
    double excess = pilot.standardError() / (PRECISION * pilot.mean());
    return Math.max(LEAST_BLOCKS, (int) Math.min(affordable, PILOT_BLOCKS * excess * excess));
  }

  private static double[] joined(List<ScoringPaths> blocks, Function<ScoringPaths, double[]> row) {
    return blocks.stream().map(row).flatMapToDouble(Arrays::stream).toArray();
  }

  /** Regresses the cost on the martingales. */
  private static double[] multiples(List<ScoringPaths> pilot) {
    double[] costs = joined(pilot, own -> own.values()[0]);
    double mean = Vectors.mean(costs);
    Arrays.setAll(costs, k -> costs[k] - mean);
    List<double[]> martingales =
        IntStream.range(0, 2).mapToObj(k -> joined(pilot, own -> own.martingales()[k])).toList();
    return Cholesky.solveGram(
        martingales, Vectors.of(2, k -> Vectors.dot(martingales.get(k), costs)));
  }

  private static Valuation of(List<ScoringPaths> blocks, double[] multiples) {
    IntFunction<double[]> correction =
        row ->
            Vectors.combination(
                2,
                Vectors.of(blocks.size(), k -> 1.0 / blocks.size()),
                blocks.stream().map(own -> own.corrections()[row]).toList());
    double[] costs = joined(blocks, own -> own.controlled(multiples));
    Estimate cost = Estimate.of(costs);
    Estimate trend = Estimate.of(joined(blocks, ScoringPaths::trend));
    return new Valuation(
        interval(costs, correction.apply(0)),
        cost.standardError(),
        IntStream.range(1, blocks.get(0).values().length)
            .mapToObj(
                row -> interval(joined(blocks, own -> own.values()[row]), correction.apply(row)))
            .toList(),
        trend.mean() <= Math.max(trend.oneSidedMargin(0.999), cost.standardError()),
        costs,
        correction.apply(0));
  }

  private static Interval interval(double[] values, double[] corrections) {
    Estimate estimate = Estimate.of(values);
    return Interval.around(
        estimate.mean(), estimate.margin(1) + Vectors.largestMagnitude(corrections));
  }

  /** Returns how much less this costs than another policy that was valued with it. */
  public Interval gainOver(Valuation other) {
    return isSettled && other.isSettled
        ? interval(
            Vectors.along(other.costs, -1, costs),
            Vectors.along(other.corrections, -1, corrections))
        : Interval.NONE;
  }
}
