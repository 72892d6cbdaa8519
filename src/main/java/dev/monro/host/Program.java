package dev.monro.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.monro.input.InputFiles;
import dev.monro.input.Site;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.File;
import java.io.Serializable;
import java.net.URL;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/**
 * A user's program, and where it runs.
 *
 * @param timeout the seconds that one answer may take
 */
record Program(UUID id, List<String> command, WorkingDirectory directory, Site site, double timeout)
    implements Serializable {
  /** Stands for the Python of whichever machine runs the program. */
  private static final String SITE_PYTHON = "<python>";

  /**
   * Takes also the files to ship besides those that the command names. Within a job, scenarios and
   * keys that have one command share its processes.
   */
  static Program of(
      List<String> command, @Nullable List<String> files, double timeout, InputFiles inputs) {
    return new Program(
        UUID.nameUUIDFromBytes(
            Arrays.asList(inputs.job(), command, files).toString().getBytes(UTF_8)),
        command,
        WorkingDirectory.of(inputs, command, Objects.requireNonNullElse(files, List.of())),
        inputs.site(),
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
    SimulatorProcess process = SimulatorPool.acquire(id, () -> start(words));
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

  private SimulatorProcess start(List<String> words) {
    Map<String, Path> shipped = site.shipped();
    String modules =
        Stream.concat(
                shipped.values().stream()
                    .filter(file -> file.toString().matches(".*\\.(py|zip|egg|whl)"))
                    .map(file -> file.toString().endsWith(".py") ? file.getParent() : file)
                    .map(String::valueOf),
                Stream.ofNullable(System.getenv("PYTHONPATH")))
            .distinct()
            .collect(Collectors.joining(File.pathSeparator));
    return new SimulatorProcess(
        Stream.concat(
                Stream.of(words.get(0).equals(SITE_PYTHON) ? site.python() : words.get(0)),
                words.stream().skip(1))
            .toList(),
        directory.open(id, shipped),
        modules);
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
