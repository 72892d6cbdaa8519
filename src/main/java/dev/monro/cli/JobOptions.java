package dev.monro.cli;

import dev.monro.job.Plan;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.tables.SparkTables;
import dev.monro.storage.Location;
import java.io.File;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments that say which job is meant. */
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class JobOptions {
  @Parameters(index = "0", paramLabel = "JOB", description = "The job file.")
  String file;

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key of the job.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--jars",
      paramLabel = "FILES",
      split = ",",
      description = "Jars with your own model classes, separated by commas.")
  List<String> jars = new ArrayList<>();

  /** Makes the jars' classes visible to this thread, and to a session that it starts. */
  void useJars() {
    if (!jars.isEmpty()) {
      Thread thread = Thread.currentThread();
      thread.setContextClassLoader(
          new URLClassLoader(
              jars.stream().map(JobOptions::url).toArray(URL[]::new),
              thread.getContextClassLoader()));
    }
  }

  Plan load(SessionProvider sessions) {
    return Plan.load(
        Location.of(file),
        settings,
        jars.stream().map(Location::of).toList(),
        new SparkTables(sessions));
  }

  private static URL url(String jar) {
    if (!new File(jar).exists()) {
      throw new BadInputException(
          "--jars names "
              + Wording.quote(jar)
              + ", which does not exist. Separate jars with commas.");
    }
    try {
      return new File(jar).toURI().toURL();
    } catch (MalformedURLException e) {
      throw new UncheckedIOException(e);
    }
  }
}
