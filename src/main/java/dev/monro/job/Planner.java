package dev.monro.job;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.input.TableEngine;
import dev.monro.method.Problem;
import dev.monro.storage.Location;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads a job, checks it, and makes its plan. */
public final class Planner {
  private Planner() {}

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
    InputFiles inputs = inputs(file.parent(), settings, engine);
    JobFile job = JobFile.of(JobText.read(file), settings);
    jars.forEach(jar -> inputs.remember(jar.name(), jar));
    return plan(file.name().replaceFirst("(?<=.)\\.[^.]*$", ""), job, inputs, Registry.MODELS);
  }

  /**
   * Reads a job's text, whose paths are relative to the working directory; a given problem stands
   * for its {@code problem} section.
   */
  public static Plan parse(String text, @Nullable Problem problem) {
    Location here = Location.of(".");
    return new ScenarioPlanner(
            JobFile.of(new JobText("job", text, here), List.of()),
            inputs(here, List.of(), TableEngine.NONE),
            problem,
            Registry.MODELS)
        .plan("job");
  }

  /**
   * Plans a job whose paths are relative to a folder, unless a setting's is to the working
   * directory.
   */
  public static Plan parse(String text, Location folder, List<String> settings) {
    return plan(
        "job",
        JobFile.of(new JobText("run.json", text, folder), settings),
        inputs(folder, settings, TableEngine.NONE),
        Registry.MODELS);
  }

  /** Plans a job that a program has written, whose paths are relative to a folder. */
  public static Plan written(
      String name,
      String text,
      Location folder,
      TableEngine engine,
      List<Class<? extends ModelSettings>> models) {
    return plan(
        name,
        JobFile.of(new JobText(name, text, folder), List.of()),
        inputs(folder, List.of(), engine),
        models);
  }

  private static InputFiles inputs(Location folder, List<String> settings, TableEngine engine) {
    return new InputFiles(
        folder, settings.stream().map(JobFile::value).collect(Collectors.toSet()), engine);
  }

  private static Plan plan(
      String name, JobFile job, InputFiles inputs, List<Class<? extends ModelSettings>> models) {
    return job.config().hasPath(KeyedJob.KEY)
        ? KeyedJob.plan(job, inputs, name)
        : new ScenarioPlanner(job, inputs, null, models).plan(name);
  }
}
