package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.exact.PolicyEvaluation;
import dev.monro.control.exact.SparseLaw;
import dev.monro.math.Scalars;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.Variant;
import dev.monro.optimize.gradient.DescentSettings;
import dev.monro.optimize.gradient.PerturbationScheme;
import dev.monro.optimize.gradient.Spsa;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Section 3 of Gosavi and Purohit: {@link Spsa} on the action probabilities. Published, it has
 * their gains: perturbations of 0.1 / sqrt(k) and steps of 0.01, on independent trajectories.
 * Improved, the perturbations are rows of a Hadamard matrix, the trajectories share their random
 * numbers, and Adam's steps do not depend on the scale of the rewards.
 */
@RegistryEntry(
    name = "policy-spsa",
    doc =
        "Gosavi and Purohit's simultaneous perturbation of action probabilities, for long-run"
            + " criteria.")
public record PolicySpsa(
    @Inline Spsa spsa,
    @Setting(
            value = "simulation",
            doc = "Whether a policy is valued on a trajectory, or from its stationary law.")
        Valuation evaluation,
    @Setting(
            value = Setting.AUTO,
            min = 10,
            max = 1e9,
            doc = "The transitions of a trajectory: 200 for each state, and at least 2,000.")
        @Nullable Integer length)
    implements Method<DecisionProblem, Policy> {

  private static final int ITERATIONS = 400;

  /** Where a policy's value comes from. */
  public enum Valuation {
    SIMULATION,
    STATIONARY
  }

  private PolicySimulation simulation(DecisionProblem problem) {
    problem.require(Criterion.Type.VARIANCE_PENALIZED, Criterion.Type.AVERAGE);
    if (problem.pairs().mostActions() < 2) {
      throw BadInputException.about(
          "type", "has nothing to search: no state has two actions. Use type = auto.");
    }
    int steps =
        requireNonNullElse(
            length, (int) Scalars.clamp(200.0 * problem.pairs().states(), 2000, 1e7));
    if (evaluation == Valuation.SIMULATION) {
      return new PolicySimulation(problem, steps, null);
    }
    SparseLaw.require(problem);
    return new PolicySimulation(
        problem,
        steps,
        probabilities ->
            problem.score(
                PolicyEvaluation.ofRandomized(SparseLaw.of(problem), probabilities).worth()));
  }

  private Spsa tuned() {
    DescentSettings descent = spsa.descent();
    DescentSettings.Step step = descent.step();
    boolean published = descent.variant() == Variant.PUBLISHED;
    return new Spsa(
        new DescentSettings(
            descent.variant(),
            requireNonNullElse(descent.samples(), 1L),
            new DescentSettings.Step(
                step.rule(),
                step.size() == null && (published || step.rule() == null)
                    ? Double.valueOf(published ? 0.01 : 0.06)
                    : step.size(),
                step.max(),
                requireNonNullElse(step.averaging(), published ? 0 : 0.3))),
        spsa.perturbations(),
        requireNonNullElse(spsa.perturbationSize(), published ? 0.1 : 0.05),
        requireNonNullElse(spsa.signs(), published ? Spsa.Signs.RANDOM : Spsa.Signs.HADAMARD));
  }

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    EffortEstimate effort = tuned().effort(simulation(problem).asProblem());
    return new EffortEstimate(ITERATIONS, effort.perIteration(), effort.blocks());
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    PolicySimulation simulation = simulation(problem);
    PerturbationScheme style =
        spsa.descent().variant() == Variant.PUBLISHED
            ? new PerturbationScheme(true, false, 0.5)
            : PerturbationScheme.IMPROVED;
    return tuned()
        .start(simulation.asProblem(), run, style)
        .map(
            point -> {
              double[] probabilities = simulation.probabilities(point);
              return new Policy(problem.pairs().best(probabilities), probabilities, null);
            });
  }
}
