package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Wording;

/** Tries every deterministic policy: a check on the other solvers, for small models. */
@RegistryEntry(
    name = "enumeration",
    doc = "Evaluates every deterministic policy, up to a million of them.")
public record Enumeration() implements Method<DecisionProblem, Policy> {
  private static final double MOST_POLICIES = 1 << 20;
  private static final double MOST_STATES_IN_ALL = 1e8;

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    SparseLaw.require(problem);
    problem.require(
        Criterion.Type.DISCOUNTED, Criterion.Type.AVERAGE, Criterion.Type.VARIANCE_PENALIZED);
    double policies = EnumerationSolver.policies(problem.pairs());
    double limit =
        Math.min(MOST_POLICIES, Math.floor(MOST_STATES_IN_ALL / problem.pairs().states()));
    if (policies > limit) {
      throw BadInputException.about(
          "type",
          "would try "
              + (policies < 1e300 ? Wording.number(policies, 3) : "over 1e300")
              + " policies, and the limit for this model is "
              + Wording.number(limit)
              + ". Use type = exact.");
    }
    return EffortEstimate.deterministic((long) policies);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return new EnumerationSolver(SparseLaw.of(problem), run);
  }
}
