package dev.monro.job;

import dev.monro.experiment.Cell;
import dev.monro.experiment.Study;
import dev.monro.host.ExternalSimulator;
import dev.monro.method.Problem;
import dev.monro.result.Manifest;
import java.util.List;
import java.util.stream.Stream;

/** One combination of a sweep's values: a problem, and the methods to run on it. */
public record Scenario<P extends Problem, S>(
    String label,
    String model,
    Kind<P, S> kind,
    P problem,
    JobSettings settings,
    List<Cell<P, S>> cells) {
  /** Prepares the scoring, which may mean solving the problem exactly. */
  public Study<P, S> study() {
    return kind.study().apply(problem, settings.scoring());
  }

  /** Returns whether the model is the user's own code. */
  public boolean runsOwnCode() {
    return Registry.find(Registry.MODELS, model)
        .filter(type -> type != ExternalSimulator.class)
        .isEmpty();
  }

  Stream<Manifest.Line> lines() {
    return cells.stream()
        .map(
            cell ->
                new Manifest.Line(
                    label,
                    cell.label(),
                    cell.type(),
                    cell.replications(),
                    kind.name(),
                    problem.goal(),
                    problem.scoreName()));
  }
}
