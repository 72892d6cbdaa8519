package dev.monro.cli;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.File;
import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The options that change a job, or supply its model. */
class ModelOptions {

  @Option(names = "--set", paramLabel = "KEY=VALUE", description = "Override a key of the job.")
  List<String> settings = new ArrayList<>();

  @Option(
      names = "--jars",
      paramLabel = "FILES",
      split = ",",
      description = "Jars with your own model classes, separated by commas.")
  List<String> jars = new ArrayList<>();

  /** Makes the jars' classes visible to this thread, and to a session that it starts. */
  final void useJars() {
    if (!jars.isEmpty()) {
      Thread thread = Thread.currentThread();
      thread.setContextClassLoader(
          new URLClassLoader(
              jars.stream().map(ModelOptions::url).toArray(URL[]::new),
              thread.getContextClassLoader()));
    }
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
