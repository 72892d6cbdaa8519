package dev.monro.control.exact;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;

/**
 * Howard's policy iteration: value the policy exactly, then take the best action against those
 * values in every state.
 */
@RegistryEntry(
    name = "policy-iteration",
    doc = "Values each policy exactly, and improves it until it is stable.")
public record PolicyIteration(@Inline ToleranceSetting accuracy)
    implements Method<DecisionProblem, Policy> {
  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    return new ValueIteration(accuracy).effort(problem);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return Exact.solver(
        EvaluationDepth.POLICY_ITERATION, SparseLaw.of(problem), run, accuracy.tolerance());
  }

  @Override
  public boolean spreadsItself(DecisionProblem problem) {
    return problem.isLarge();
  }
}
