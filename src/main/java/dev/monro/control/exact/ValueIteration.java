package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.Effort;
import dev.monro.method.Method;
import dev.monro.method.Run;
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
public record ValueIteration(@Inline Accuracy accuracy) implements Method<DecisionProblem, Policy> {
  @Override
  public Effort effort(DecisionProblem problem) {
    Law.require(problem);
    problem.require(
        Criterion.Type.DISCOUNTED, Criterion.Type.FINITE_HORIZON, Criterion.Type.AVERAGE);
    return Effort.deterministic(1_000_000);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, Run run) {
    return Approach.VALUE_ITERATION.solver(problem, run, accuracy.tolerance());
  }
}
