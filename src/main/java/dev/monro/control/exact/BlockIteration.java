package dev.monro.control.exact;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Footprint;
import dev.monro.control.StateActionPairs;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Value iteration on a law that no one JVM holds. Blocks of rows are listed and kept on the {@link
 * Cluster}; a sweep sends them the values, and brings back new ones. Each state's sum is made in
 * one place and one order, and only least and greatest residuals are merged, so the bits do not
 * depend on the partitioning. The bounds are those of {@link TotalRewardSolver} and {@link
 * AverageRewardSolver}.
 */
final class BlockIteration extends CertifyingSolver {
  private static final long BLOCK_BYTES = 24 << 20;
  private static final int LEAST_BLOCKS = 16;

  /** Beyond either, a model is solved in blocks however large the heap. */
  private static final long MOST_STATES_IN_ONE = 4_000_000;

  private static final double MOST_BYTES_IN_ONE = 8e9;

  /**
   * After this many sweeps that change nothing noticeably, the bounds will never meet, as when the
   * gain differs by state.
   */
  private static final int MOST_STALLS = 200;

  private static final double NOTICEABLE = 1e-9;

  private final Cluster cluster;
  private final Cluster.Shared<DecisionProblem> shared;
  private final Cluster.Kept<LawBlock> blocks;
  private double leastError = Double.POSITIVE_INFINITY;
  private double squaredRates;
  private int stalls;

  /** A block's new values or rates, and the actions that reach them. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Swept(int from, double[] best, int[] actions, Pass pass, LawSummary summary)
      implements Serializable {}

  BlockIteration(DecisionProblem problem, RunContext run, @Nullable Double tolerance) {
    super(problem, problem.pairs().states(), run, tolerance);
    long each =
        Math.max(
            1,
            Math.min(
                (long) (BLOCK_BYTES / problem.footprint().bytesAPair()),
                problem.pairs().count() / LEAST_BLOCKS));
    int[] boundaries = BlockLister.boundaries(problem.pairs(), each);
    Cluster.Shared<DecisionProblem> sent = run.cluster().share(problem);
    this.cluster = run.cluster();
    this.shared = sent;
    this.blocks =
        cluster.keep(
            boundaries.length - 1,
            (long) (each * problem.footprint().bytesAPair()),
            k ->
                BlockLister.list(
                    sent.get(), sent.get().pairs().states(), -1, boundaries[k], boundaries[k + 1]));
  }

  static boolean isNeeded(DecisionProblem problem) {
    Footprint size = problem.footprint();
    return SparseLaw.canBeSolvedInBlocks(problem)
        && (size.states() > MOST_STATES_IN_ONE
            || size.lawBytes() > MOST_BYTES_IN_ONE
            || !size.fitsOneHeap());
  }

  @Override
  public void advance() {
    Cluster.Shared<DecisionProblem> model = shared;
    List<Swept> swept;
    try (Cluster.Shared<double[]> sent = cluster.share(values)) {
      swept = blocks.map(block -> sweep(model.get(), block, sent.get()));
    }
    LawSummary summary =
        swept.stream().map(Swept::summary).reduce(LawSummary.EMPTY, LawSummary::merge);
    Pass pass = Pass.of(swept.stream().map(Swept::pass).toList());
    double before = Vectors.largestMagnitude(values);
    swept.forEach(
        part -> System.arraycopy(part.actions, 0, actions, part.from, part.actions.length));
    if (problem.criterion().isLongRun()) {
      double first = swept.get(0).best[0];
      double gain = (pass.least() + pass.most()) / 2;
      update(
          swept,
          (state, rate) ->
              values[state] + AverageRewardSolver.DAMPING * summary.shortest() * (rate - first));
      report(
          gain,
          pass.most() - gain,
          summary.rateRounding(pass, before),
          summary.fastestChosen(pass, before),
          isStuck(pass.most() - gain, ratesMoved(swept)));
    } else {
      if (!summary.contracts()) {
        throw new ReplicationFailure(
            "some moves take no time, so sweeps alone cannot bound the error. Set distribute ="
                + " false, with a larger heap.");
      }
      LawSummary.Extrapolation bounds = summary.extrapolate(pass);
      update(
          swept,
          (state, value) -> problem.pairs().actions(state) == 0 ? 0 : value + bounds.shift());
      double size = Vectors.largestMagnitude(values);
      report(
          problem.score(values),
          bounds.error(),
          summary.rounding(3 * Math.max(size, before)) / bounds.gap(),
          size,
          isStuck(bounds.error(), false));
    }
    if (isFinished()) {
      blocks.close();
      shared.close();
    }
  }

  /** Gives a state's new value from what its block found. */
  @FunctionalInterface
  private interface Update {
    double of(int state, double best);
  }

  private void update(List<Swept> swept, Update rule) {
    for (Swept part : swept) {
      for (int k = 0; k < part.best.length; k++) {
        values[part.from + k] = rule.of(part.from + k, part.best[k]);
      }
    }
  }

  /**
   * The extreme rates stay put until news has crossed a long chain, but the others move meanwhile.
   */
  private boolean ratesMoved(List<Swept> swept) {
    double before = squaredRates;
    squaredRates = swept.stream().mapToDouble(part -> Vectors.dot(part.best, part.best)).sum();
    return Math.abs(squaredRates - before) > NOTICEABLE * squaredRates;
  }

  private boolean isStuck(double error, boolean moved) {
    stalls = moved || error < (1 - NOTICEABLE) * leastError ? 0 : stalls + 1;
    leastError = Math.min(leastError, error);
    return stalls > MOST_STALLS;
  }

  private static Swept sweep(DecisionProblem problem, LawBlock block, double[] values) {
    StateActionPairs pairs = problem.pairs();
    boolean longRun = problem.criterion().isLongRun();
    double[] best = new double[block.to() - block.from()];
    int[] actions = new int[best.length];
    BellmanOperator.Tally tally = new BellmanOperator.Tally();
    for (int k = 0; k < best.length; k++) {
      int state = block.from() + k;
      for (int action = 0; action < pairs.actions(state); action++) {
        int row = pairs.first(state) + action - block.firstPair();
        double worth =
            longRun
                ? (block.worth(row, values) - values[state]) / block.moments()[1][row]
                : block.worth(row, values);
        if (action == 0 || worth > best[k]) {
          best[k] = worth;
          actions[k] = action;
        }
      }
      if (longRun || pairs.actions(state) > 0) {
        tally.add(longRun ? best[k] : best[k] - values[state], false);
      }
    }
    return new Swept(block.from(), best, actions, tally.pass(), block.summary());
  }
}
