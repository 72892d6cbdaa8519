package dev.monro.control.exact;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.Effort;
import dev.monro.method.Method;
import dev.monro.method.Run;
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
public record PolicyIteration(@Inline Accuracy accuracy)
    implements Method<DecisionProblem, Policy> {
  @Override
  public Effort effort(DecisionProblem problem) {
    return new ValueIteration(accuracy).effort(problem);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, Run run) {
    return Approach.POLICY_ITERATION.solver(problem, run, accuracy.tolerance());
  }
}
