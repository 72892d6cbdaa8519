package dev.monro.job;

import dev.monro.experiment.Treatment;
import dev.monro.optimize.select.Select;
import dev.monro.result.Manifest;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A job that has been checked, with its inputs read: scenarios by methods by replications.
 *
 * @param resolved the job with its defaults filled in
 * @param fingerprint a digest of the settings that decide each replication's results
 * @param forEach the keys, if the job has any; its scenario is then the first key's
 */
public record Plan(
    String name,
    String folder,
    List<Scenario<?, ?>> scenarios,
    Map<String, Object> resolved,
    String fingerprint,
    Map<String, String> inputs,
    List<String> notes,
    @Nullable ForEach forEach) {
  /** Returns the notes as they are printed. */
  public List<String> remarks() {
    return notes.stream()
        .map(note -> note.startsWith("Warning: ") ? note : "Note: " + note)
        .toList();
  }

  public JobSettings settings() {
    return scenarios.get(0).settings();
  }

  public List<Manifest.Line> lines() {
    return scenarios.stream().flatMap(Scenario::lines).toList();
  }

  public long replications() {
    return lines().stream().mapToLong(Manifest.Line::replications).sum();
  }

  public Manifest manifest(Map<String, String> versions, String command) {
    return Manifest.of(
        versions, command, folder, name, resolved, fingerprint, inputs, notes, lines());
  }

  /**
   * Returns, in a sentence, how often a simulation will be observed; nothing for another kind of
   * problem.
   */
  public Optional<String> describeObservations() {
    double total = observations();
    Treatment<?, ?> first = scenarios.get(0).treatments().get(0);
    if (first.method() instanceof Select
        && first.stopping().budget() == null
        && !settings().isBudgeted()) {
      return Optional.of(
          "The first stage makes "
              + Wording.count(first.effort().blocks(), "observation")
              + ". Later ones go on until the tolerance is met; a budget at the top of the job caps"
              + " them.");
    }
    return total == 0
        ? Optional.empty()
        : Optional.of(
            Double.isInfinite(total)
                ? "The job observes until its time limit of " + settings().timeLimit() + "."
                : "The job makes "
                    + (settings().isBudgeted() ? "at most " : "up to about ")
                    + Wording.count((long) total, "observation")
                    + " in all, scoring included."
                    + (!settings().isBudgeted() && scenarios.get(0).runsOwnCode()
                        ? " A method's budget leaves out scoring and holds for each replication; a"
                            + " budget at the top of the job covers everything."
                        : ""));
  }

  public double observations() {
    return scenarios.stream().mapToDouble(Scenario::observations).sum()
        * (double) (forEach == null ? 1 : forEach.keys().size());
  }
}
