package dev.monro.job;

import dev.monro.experiment.Treatment;
import dev.monro.input.InputFiles;
import dev.monro.input.TableEngine;
import dev.monro.method.Problem;
import dev.monro.optimize.select.Select;
import dev.monro.result.Manifest;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A job that has been checked, with its inputs read: scenarios by methods by replications.
 *
 * @param resolved the job with its defaults filled in
 * @param fingerprint a digest of the settings that decide each replication's results
 */
public record Plan(
    String name,
    String folder,
    List<Scenario<?, ?>> scenarios,
    Map<String, Object> resolved,
    String fingerprint,
    Map<String, String> inputs,
    List<String> notes) {
  /** Reads a job file whose tables are small, with {@code KEY=VALUE} settings on top. */
  public static Plan load(Location file, List<String> settings) {
    return load(file, settings, List.of(), TableEngine.NONE);
  }

  /**
   * Takes also the jars behind a plug-in, which are inputs like any other, and what reads large
   * tables.
   */
  public static Plan load(
      Location file, List<String> settings, List<Location> jars, TableEngine engine) {
    JobFile job = JobFile.of(JobText.read(file), settings);
    InputFiles inputs =
        new InputFiles(
            file.parent(),
            settings.stream().map(JobFile::value).collect(Collectors.toSet()),
            engine);
    jars.forEach(jar -> inputs.remember(jar.name(), jar));
    return new Planner(job, inputs, null).plan(file.name().replaceFirst("(?<=.)\\.[^.]*$", ""));
  }

  /**
   * Reads a job's text, whose paths are relative to the working directory; a given problem stands
   * for its {@code problem} section.
   */
  public static Plan parse(String text, @Nullable Problem problem) {
    Location here = Location.of(".");
    return new Planner(
            JobFile.of(new JobText("job", text, here), List.of()),
            new InputFiles(here, Set.of(), TableEngine.NONE),
            problem)
        .plan("job");
  }

  /**
   * Plans a job whose paths are relative to a folder, unless a setting's is to the working
   * directory.
   */
  public static Plan parse(String text, Location folder, List<String> settings) {
    return new Planner(
            JobFile.of(new JobText("run.json", text, folder), settings),
            new InputFiles(
                folder,
                settings.stream().map(JobFile::value).collect(Collectors.toSet()),
                TableEngine.NONE),
            null)
        .plan("job");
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
    return scenarios.stream().mapToDouble(Scenario::observations).sum();
  }
}
