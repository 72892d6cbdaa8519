package dev.monro.control.approximate;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.vector.VectorModel;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;

/** Policy iteration by rollouts. See {@link RolloutSearch}. */
@RegistryEntry(
    name = "approximate",
    doc =
        "For states that are vectors, however many: a small network, improved by rollouts on common"
            + " random numbers.")
public record Approximate() implements Method<DecisionProblem, Policy> {
  static final int ITERATIONS = 20;
  static final long STEPS_EACH = 30_000_000;

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    if (!(problem.model() instanceof VectorModel)) {
      throw BadInputException.about(
          "type",
          "needs a model whose states are vectors: model = process, or a VectorProcess. Use type ="
              + " auto.");
    }
    problem.require(Criterion.Type.DISCOUNTED, Criterion.Type.AVERAGE);
    return new EffortEstimate(ITERATIONS, STEPS_EACH, 0);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return new RolloutSearch(problem, run);
  }

  @Override
  public boolean spreadsItself(DecisionProblem problem) {
    return true;
  }
}
