package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;

/**
 * Bellman's value iteration, V = max over a of r(a) + P(a) V, with the constant that its error
 * bounds reveal added in.
 */
@RegistryEntry(
    name = "value-iteration",
    doc = "Bellman sweeps until the error bound is small enough.")
public record ValueIteration(@Inline ToleranceSetting accuracy)
    implements Method<DecisionProblem, Policy> {
  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    SparseLaw.require(problem);
    problem.require(
        Criterion.Type.DISCOUNTED, Criterion.Type.FINITE_HORIZON, Criterion.Type.AVERAGE);
    return EffortEstimate.deterministic(1_000_000);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return Exact.solver(
        EvaluationDepth.VALUE_ITERATION, SparseLaw.of(problem), run, accuracy.tolerance());
  }

  @Override
  public boolean spreadsItself(DecisionProblem problem) {
    return problem.isLarge();
  }
}
