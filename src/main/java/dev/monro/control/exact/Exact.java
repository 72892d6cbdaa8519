package dev.monro.control.exact;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.BatchExecutor;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import java.util.Optional;

/**
 * The fastest solver for each criterion: policy iteration that values early policies only roughly,
 * or {@link VarianceSolver}.
 */
@RegistryEntry(
    name = "exact",
    doc =
        "The optimal policy under any criterion, with a certified error bound; the fastest solver.")
public record Exact(@Inline ToleranceSetting accuracy) implements Method<DecisionProblem, Policy> {
  private static final int MOST_ITERATIONS = 100_000;

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    SparseLaw.require(problem);
    return EffortEstimate.deterministic(MOST_ITERATIONS);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return EvaluationDepth.ADAPTIVE.solver(problem, run, accuracy.tolerance());
  }

  /** Returns the best actions that the solver finds, certified or not. */
  public static int[] solve(SparseLaw law) {
    return finished(law).actions;
  }

  private static ExactSolver finished(SparseLaw law) {
    ExactSolver solver =
        EvaluationDepth.ADAPTIVE.solver(
            law,
            new RunContext(StreamAddress.of(0), BatchExecutor.LOCAL, 0, MOST_ITERATIONS),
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
}
