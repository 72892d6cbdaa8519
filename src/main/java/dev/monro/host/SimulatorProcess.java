package dev.monro.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.monro.method.ReplicationFailure;
import dev.monro.method.Threads;
import dev.monro.settings.Wording;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/**
 * A simulator's process. Threads move its input and output, so that no read or write can outlast
 * the timeout.
 */
final class SimulatorProcess {
  private static final int MOST_LINE = 1 << 22;
  private static final int MOST_QUOTED = 1000;

  private final Process process;
  private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>(16);
  private final StringBuilder errors = new StringBuilder();
  private final Set<ProcessHandle> family = ConcurrentHashMap.newKeySet();
  private final Thread writer;
  private final Thread reader;
  private final Thread errorReader;
  private String request = "";
  private long asked;

  private interface Pump {
    void run() throws IOException, InterruptedException;
  }

  SimulatorProcess(List<String> command, Path folder) {
    List<String> words = new ArrayList<>(command);
    if (words.get(0).contains("/")) {
      words.set(0, folder.resolve(words.get(0)).toString());
    }
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    // Python holds back what it prints to a pipe, which would look like a hang.
    builder.environment().putIfAbsent("PYTHONUNBUFFERED", "1");
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new ReplicationFailure(
          "the simulator "
              + Wording.quote(command.get(0))
              + " cannot be started: "
              + requireNonNullElse(e.getCause(), e).getMessage()
              + ". Check problem.command, and that the program is installed.");
    }
    writer = pump(this::write);
    reader = pump(this::read);
    errorReader = pump(this::readErrors);
  }

  private static Thread pump(Pump work) {
    Thread thread =
        Threads.daemon(
            "simulator",
            () -> {
              try {
                work.run();
              } catch (IOException | InterruptedException ended) {
                // The process is gone, which whoever waits for its answer finds out.
              }
            });
    thread.start();
    return thread;
  }

  private void write() throws IOException, InterruptedException {
    try (Writer in = process.outputWriter(UTF_8)) {
      while (process.isAlive()) {
        in.append(requests.take()).append('\n').flush();
      }
    }
  }

  private void read() throws IOException, InterruptedException {
    StringBuilder line = new StringBuilder();
    try (Reader out = process.inputReader(UTF_8)) {
      for (int c = out.read(); c >= 0; c = out.read()) {
        if (c != '\n' && line.append((char) c).length() < MOST_LINE) {
          continue;
        }
        if (!line.toString().isBlank()) {
          lines.put(Optional.of(line.toString().strip()));
        }
        line.setLength(0);
      }
    } finally {
      if (!line.toString().isBlank()) {
        lines.offer(Optional.of(line.toString().strip()));
      }
      lines.offer(Optional.empty());
    }
  }

  private void readErrors() throws IOException {
    try (Reader in = process.errorReader(UTF_8)) {
      char[] buffer = new char[4096];
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        synchronized (errors) {
          errors.append(buffer, 0, read).delete(0, Math.max(0, errors.length() - MOST_QUOTED));
        }
      }
    }
  }

  /** Sends a line, and returns the line that answers it. */
  String ask(String question, double timeout) {
    Optional<String> early = lines.peek();
    if (asked > 0 && early != null && early.isPresent()) {
      throw failure(
          "printed an extra line, "
              + excerpt(early.get())
              + ". Print one line for each request, and anything else to standard error");
    }
    request = question;
    requests.add(question);
    try {
      Optional<String> answer = lines.poll((long) (timeout * 1e9), TimeUnit.NANOSECONDS);
      // Its own children could not be found once it has died, so they are noted early.
      if (asked++ == 0) {
        process.descendants().forEach(family::add);
      }
      if (answer == null) {
        throw failure(
            "gave no answer in "
                + Wording.number(timeout)
                + " seconds. If that many samples take so long, raise problem.timeout; if not, end"
                + " each answer with a newline and flush it");
      }
      if (answer.isPresent()) {
        return answer.get();
      }
      boolean ended = process.waitFor(1, TimeUnit.SECONDS);
      // Ctrl-C reaches the simulator too. The pause lets the run stop before that is taken for a
      // fault.
      Thread.sleep(200);
      throw failure(
          (ended ? "ended with status " + process.exitValue() : "closed its output")
              + " before it answered. It must answer every line until its input ends");
    } catch (InterruptedException e) {
      throw Threads.interrupted();
    }
  }

  static String excerpt(String line) {
    return "`"
        + Wording.printable(line.length() > 300 ? line.substring(0, 300) + "..." : line)
        + "`";
  }

  /** Ends the process, and returns a failure that quotes its last words. */
  ReplicationFailure failure(String what) {
    try {
      errorReader.join(100);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    kill();
    synchronized (errors) {
      return new ReplicationFailure(
          "the simulator "
              + what
              + ". It was asked "
              + excerpt(request)
              + "."
              + (errors.toString().isBlank()
                  ? ""
                  : " Its standard error ends:\n" + errors.toString().strip()));
    }
  }

  /** Closes its input, gives it a moment to end by itself, and then ends it. */
  void close() {
    process.descendants().forEach(family::add);
    writer.interrupt();
    try {
      process.waitFor(500, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    kill();
  }

  void kill() {
    process.descendants().forEach(family::add);
    process.toHandle().destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
    writer.interrupt();
    reader.interrupt();
  }
}
