package dev.monro.control.exact;

import dev.monro.control.DecisionProblem;
import dev.monro.method.RunContext;
import org.jspecify.annotations.Nullable;

/** How much work a solver puts into each policy before it looks for a better one. */
enum EvaluationDepth {
  /** One sweep. */
  VALUE_ITERATION,
  /** Its exact value. */
  POLICY_ITERATION,
  /** Its value to a small share of the present error. */
  ADAPTIVE;

  /** Returns the solver for a problem's criterion. */
  ExactSolver solver(DecisionProblem problem, RunContext run, @Nullable Double tolerance) {
    return solver(SparseLaw.of(problem), run, tolerance);
  }

  ExactSolver solver(SparseLaw law, RunContext run, @Nullable Double tolerance) {
    DecisionProblem problem = law.problem;
    return switch (problem.criterion().criterion()) {
      case DISCOUNTED -> new TotalRewardSolver(law, run, tolerance, this);
      case FINITE_HORIZON -> new BackwardInduction(law, run, tolerance);
      case AVERAGE -> new AverageRewardSolver(law, run, tolerance, this);
      case VARIANCE_PENALIZED ->
          problem.criterion().aversion() == 0
              ? new AverageRewardSolver(law, run, tolerance, this)
              : new VarianceSolver(law, run, tolerance);
    };
  }

  /**
   * Returns whether this iteration, counted from 0, evaluates its policy, where sweeps alone give
   * no error bound.
   */
  boolean evaluatesAt(long iteration) {
    return this != VALUE_ITERATION
        || iteration == 0
        || (iteration >= 64 && Long.bitCount(iteration) == 1);
  }
}
