package dev.monro.control.exact;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Footprint;
import dev.monro.control.Policy;
import dev.monro.method.Cluster;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The fastest solver for each criterion: policy iteration that values early policies only roughly,
 * or {@link VarianceSolver}. The largest models go to {@link BlockIteration}.
 */
@RegistryEntry(
    name = "exact",
    doc =
        "The optimal policy under any criterion, with a certified error bound; the fastest solver.")
public record Exact(
    @Inline ToleranceSetting accuracy,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Whether to sweep blocks of rows on the executors: yes beyond 4,000,000 states, 8"
                    + " GB of rows, or what the driver's heap can solve.")
        @Nullable Boolean distribute)
    implements Method<DecisionProblem, Policy> {
  private static final int MOST_ITERATIONS = 100_000;

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    if (!inBlocks(problem)) {
      SparseLaw.require(problem);
    } else if (!SparseLaw.canBeSolvedInBlocks(problem)) {
      throw BadInputException.about(
          "distribute",
          "needs a known law without post-decision states, under a discount below 1 or the average"
              + " criterion. Remove it.");
    } else if (!problem.footprint().fitsTheDriver()) {
      throw BadInputException.about(
          "type",
          "needs about "
              + Footprint.gigabytes(
                  (double) problem.footprint().states() * Footprint.DRIVER_BYTES_A_STATE)
              + " on the driver for the values of "
              + problem.size()
              + ". Raise MONRO_MEMORY or --driver-memory, or make the model smaller.");
    }
    return EffortEstimate.deterministic(MOST_ITERATIONS);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return inBlocks(problem)
        ? new BlockIteration(problem, run, accuracy.tolerance())
        : solver(EvaluationDepth.ADAPTIVE, SparseLaw.of(problem), run, accuracy.tolerance());
  }

  private boolean inBlocks(DecisionProblem problem) {
    return distribute != null ? distribute : isTooLargeForOneJvm(problem);
  }

  public static boolean isTooLargeForOneJvm(DecisionProblem problem) {
    return BlockIteration.isNeeded(problem);
  }

  @Override
  public boolean spreadsItself(DecisionProblem problem) {
    return inBlocks(problem) || problem.isLarge();
  }

  /** Returns the best actions that the solver finds, certified or not. */
  public static int[] solve(SparseLaw law) {
    return finished(law).actions;
  }

  private static ExactSolver finished(SparseLaw law) {
    ExactSolver solver =
        solver(
            EvaluationDepth.ADAPTIVE,
            law,
            new RunContext(StreamAddress.of(0), Cluster.LOCAL, 0, MOST_ITERATIONS),
            null);
    for (int k = 0; k < MOST_ITERATIONS && !solver.isFinished(); k++) {
      solver.advance();
    }
    return solver;
  }

  /** Returns the optimal actions; nothing if they cannot be certified, or do not exist. */
  public static Optional<int[]> optimum(DecisionProblem problem) {
    try {
      ExactSolver solver = finished(SparseLaw.of(problem));
      return solver.isFinished() && !solver.fellShort()
          ? Optional.of(solver.actions)
          : Optional.empty();
    } catch (RuntimeException e) {
      // Whoever meets the same fault in a replication records it.
      if (!ReplicationFailure.isOwnFault(e)) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Returns the solver for a law's criterion. */
  static ExactSolver solver(
      EvaluationDepth depth, SparseLaw law, RunContext run, @Nullable Double tolerance) {
    DecisionProblem problem = law.problem;
    return switch (problem.criterion().criterion()) {
      case DISCOUNTED -> new TotalRewardSolver(law, run, tolerance, depth);
      case FINITE_HORIZON -> new BackwardInduction(law, run, tolerance);
      case AVERAGE -> new AverageRewardSolver(law, run, tolerance, depth);
      case VARIANCE_PENALIZED ->
          problem.criterion().aversion() == 0
              ? new AverageRewardSolver(law, run, tolerance, depth)
              : new VarianceSolver(law, run, tolerance);
    };
  }
}
