package dev.monro.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;

/**
 * A user's program, and where it runs.
 *
 * @param timeout the seconds that one answer may take
 */
record Program(UUID id, List<String> command, WorkingDirectory directory, double timeout)
    implements Serializable {
  /**
   * Does some work with a process of this program, which is kept for the next unless the work ends
   * it.
   */
  <T> T use(List<String> words, Function<SimulatorProcess, T> work) {
    SimulatorProcess process =
        SimulatorPool.acquire(id, () -> new SimulatorProcess(words, directory.open(id)));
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

  /** Returns the text of one of the scripts that host a user's Python. */
  static String script(String name) {
    try (InputStream in = requireNonNull(Program.class.getResourceAsStream(name))) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
