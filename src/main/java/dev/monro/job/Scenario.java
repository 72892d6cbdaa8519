package dev.monro.job;

import static java.util.Objects.requireNonNullElse;

import dev.monro.experiment.Judge;
import dev.monro.experiment.ParameterJudge;
import dev.monro.experiment.RunBudget;
import dev.monro.experiment.ScoringSettings;
import dev.monro.experiment.Treatment;
import dev.monro.host.ExternalSimulator;
import dev.monro.host.PythonModel;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.Manifest;
import dev.monro.settings.RegistryEntries;
import java.util.List;
import java.util.stream.Stream;

/** One combination of a sweep's values: a problem, and the methods to run on it. */
public record Scenario<P extends Problem, S>(
    String label,
    List<SweptValue> swept,
    String model,
    ProblemKind<P, S> kind,
    P problem,
    JobSettings settings,
    List<Treatment<P, S>> treatments) {
  /** Prepares the scoring, which may mean solving the problem exactly. */
  public Judge<P, S> judge() {
    return kind.judge().apply(problem, scoring());
  }

  private ScoringSettings scoring() {
    return new ScoringSettings(
        settings.seed(),
        settings.scoringSamples(),
        treatments.stream().allMatch(treatment -> treatment.effort().isDeterministic()),
        isBudgeted());
  }

  /** Returns whether each replication is a search that ends with a verdict. */
  public boolean isBudgeted() {
    return treatments.get(0).allowance() != null;
  }

  /** Returns whether the model is the user's own code. */
  public boolean runsOwnCode() {
    return isOwnCode(model);
  }

  static boolean isOwnCode(String model) {
    return RegistryEntries.find(Registry.MODELS, model)
        .filter(type -> type != ExternalSimulator.class && type != PythonModel.class)
        .isEmpty();
  }

  Stream<Manifest.Line> lines() {
    return treatments.stream()
        .map(
            treatment ->
                new Manifest.Line(
                    label,
                    treatment.label(),
                    treatment.type(),
                    treatment.replications(),
                    kind.name(),
                    problem.goal(),
                    problem.scoreName(),
                    treatment.allowance() == null ? null : treatment.allowance().observations(),
                    problem.baseline().orElse(null),
                    problem.isFittedToData(),
                    isBudgeted()));
  }

  /**
   * Returns about the most observations that a simulation's replications will make, scoring
   * included; infinite under a time limit alone.
   */
  public double observations() {
    if (!(problem instanceof SimulationProblem simulation) || problem.isFittedToData()) {
      return 0;
    }
    ParameterJudge judge = new ParameterJudge(simulation, scoring());
    return treatments.stream()
        .mapToDouble(
            treatment -> {
              RunBudget allowance = treatment.allowance();
              // A few early checkpoints come before the evenly spaced ones.
              long checkpoints =
                  Math.min(
                      treatment.iterationLimit(),
                      requireNonNullElse(treatment.stopping().checkpoints(), judge.checkpoints())
                          + 6L);
              return treatment.replications()
                  * (allowance == null
                      ? Math.ceil(
                              treatment.plannedBudget() / (double) simulation.model().transitions())
                          + (double) judge.observations(checkpoints)
                      : allowance.observations() == null
                          ? Double.POSITIVE_INFINITY
                          : (double) allowance.observations());
            })
        .sum();
  }
}
