package dev.monro.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.monro.input.InputFiles;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.net.URL;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * A user's program, and where it runs.
 *
 * @param timeout the seconds that one answer may take
 */
record Program(UUID id, List<String> command, WorkingDirectory directory, double timeout)
    implements Serializable {
  /** Stands for the Python of whichever machine runs the program. */
  private static final String SITE_PYTHON = "<python>";

  /** Takes also the files to ship besides those that the command names. */
  static Program of(
      List<String> command, @Nullable List<String> files, double timeout, InputFiles inputs) {
    return new Program(
        UUID.randomUUID(),
        command,
        WorkingDirectory.of(inputs, command, Objects.requireNonNullElse(files, List.of())),
        timeout);
  }

  /** Returns the {@link System#nanoTime} by which an answer that is asked for now must come. */
  long deadline() {
    return System.nanoTime() + (long) (timeout * 1e9);
  }

  /**
   * Does some work with a process of this program, which is kept for the next unless the work ends
   * it.
   */
  <T> T use(List<String> words, Function<SimulatorProcess, T> work) {
    SimulatorProcess process =
        SimulatorPool.acquire(
            id, () -> new SimulatorProcess(onThisMachine(words), directory.open(id)));
    try {
      T result = work.apply(process);
      SimulatorPool.stopIfEnding();
      return result;
    } catch (RuntimeException e) {
      process.kill();
      throw e;
    } finally {
      SimulatorPool.release(id, process);
    }
  }

  /**
   * A site's interpreter is named from where the JVM runs, which is where Spark unpacks its
   * archives.
   */
  private static List<String> onThisMachine(List<String> words) {
    String python =
        Stream.of(System.getProperty("monro.python"), System.getenv("PYSPARK_PYTHON"))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("python3");
    return !words.get(0).equals(SITE_PYTHON)
        ? words
        : Stream.concat(
                Stream.of(
                    python.contains("/") ? Path.of(python).toAbsolutePath().toString() : python),
                words.stream().skip(1))
            .toList();
  }

  /** Returns the command by which one of Monro's scripts hosts the Python file that a key names. */
  static List<String> python(
      @Nullable String interpreter, String script, String key, String file, InputFiles inputs) {
    if (!inputs.folder().resolve(file).exists()) {
      throw BadInputException.about(
          key,
          "names "
              + Wording.quote(file)
              + ", which does not exist. Paths are relative to the job file.");
    }
    URL host = requireNonNull(Program.class.getResource(script));
    return List.of(
        Objects.requireNonNullElse(interpreter, SITE_PYTHON),
        "-c",
        Uncheck.get(() -> IOUtils.toString(host, UTF_8)),
        file);
  }
}
