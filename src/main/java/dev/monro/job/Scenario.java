package dev.monro.job;

import dev.monro.experiment.Scorer;
import dev.monro.experiment.Treatment;
import dev.monro.host.ExternalSimulator;
import dev.monro.method.Problem;
import dev.monro.result.Manifest;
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
  public Scorer<P, S> scorer() {
    return kind.scorer().apply(problem, settings.scoring());
  }

  /** Returns whether the model is the user's own code. */
  public boolean runsOwnCode() {
    return Registry.find(Registry.MODELS, model)
        .filter(type -> type != ExternalSimulator.class)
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
                    problem.scoreName()));
  }
}
