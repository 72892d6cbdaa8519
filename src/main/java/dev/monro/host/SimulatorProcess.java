package dev.monro.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.monro.method.ReplicationFailure;
import dev.monro.method.Threads;
import dev.monro.optimize.Observation;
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
import org.jspecify.annotations.Nullable;

/**
 * A simulator's process. Threads move its input and output, so that no read or write can outlast a
 * deadline.
 */
final class SimulatorProcess {
  private static final int MOST_LINE = 1 << 22;
  private static final int MOST_QUOTED = 1000;
  private static final int MOST_LOGGED = 4000;

  private final Process process;
  private final BlockingQueue<String> requests = new LinkedBlockingQueue<>();
  private final BlockingQueue<Optional<String>> lines = new LinkedBlockingQueue<>(16);

  /** The end of all that it has printed besides answers since that was last taken. */
  private final StringBuilder log = new StringBuilder();

  private final Set<ProcessHandle> family = ConcurrentHashMap.newKeySet();
  private final Thread writer;
  private final Thread reader;
  private final Thread errorReader;
  private String request;
  private boolean answered;
  private volatile boolean killed;

  private interface Pump {
    void run() throws IOException, InterruptedException;
  }

  /** Ends an exchange. The process has been killed. */
  static final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final Observation observation;

    private Failure(Observation observation) {
      super(null, null, false, false);
      this.observation = observation;
    }

    Observation observation() {
      return observation;
    }
  }

  SimulatorProcess(List<String> command, Path folder, String pythonPath) {
    List<String> words = new ArrayList<>(command);
    if (words.get(0).contains("/")) {
      words.set(0, folder.resolve(words.get(0)).toString());
    }
    ProcessBuilder builder = new ProcessBuilder(words).directory(folder.toFile());
    if (!pythonPath.isEmpty()) {
      builder.environment().put("PYTHONPATH", pythonPath);
    }
    // Python holds back what it prints to a pipe, which would look like a hang.
    builder.environment().putIfAbsent("PYTHONUNBUFFERED", "1");
    // Otherwise each process goes through a set of strings in an order of its own.
    builder.environment().putIfAbsent("PYTHONHASHSEED", "0");
    try {
      process = builder.start();
    } catch (IOException e) {
      throw new ReplicationFailure(
          "the simulator "
              + Wording.quote(command.get(0))
              + " cannot be started: "
              + requireNonNullElse(e.getCause(), e).getMessage()
              + ". Check problem.command or problem.python, and that the program is installed.");
    }
    request = String.join(" ", command);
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

  private void read() throws InterruptedException {
    StringBuilder line = new StringBuilder();
    try (Reader out = process.inputReader(UTF_8)) {
      for (int c = out.read(); c >= 0; c = out.read()) {
        if (c == '\n' || line.append((char) c).length() == MOST_LINE) {
          pass(line);
        }
      }
    } catch (IOException closed) {
      // That is the end of its output too.
    }
    pass(line);
    lines.put(Optional.empty());
  }

  private void pass(StringBuilder line) throws InterruptedException {
    if (!line.toString().isBlank()) {
      lines.put(Optional.of(line.toString().strip()));
    }
    line.setLength(0);
  }

  private void readErrors() throws IOException {
    try (Reader in = process.errorReader(UTF_8)) {
      char[] buffer = new char[4096];
      for (int read = in.read(buffer); read >= 0; read = in.read(buffer)) {
        append(new String(buffer, 0, read));
      }
    }
  }

  private void append(String text) {
    synchronized (log) {
      log.append(text).delete(0, Math.max(0, log.length() - MOST_LOGGED));
    }
  }

  void log(String line) {
    if (!line.isEmpty()) {
      append(line + "\n");
    }
  }

  String takeLog() {
    synchronized (log) {
      String taken = log.toString().strip();
      log.setLength(0);
      return taken;
    }
  }

  void send(String line) {
    request = line;
    requests.add(line);
  }

  void endInput() {
    writer.interrupt();
  }

  /** Returns a line that it has printed unasked; null if there is none. */
  @Nullable String unreadLine() {
    Optional<String> next = lines.peek();
    return next == null || next.isEmpty() ? null : lines.remove().orElseThrow();
  }

  /** Returns the next line that is not blank; null at the end of its output. */
  @Nullable String nextLine(long deadline) {
    try {
      long left = deadline - System.nanoTime();
      Optional<String> line = left > 0 ? lines.poll(left, TimeUnit.NANOSECONDS) : null;
      // Its own children could not be found once it has died, so they are noted early.
      if (!answered) {
        process.descendants().forEach(family::add);
      }
      answered = true;
      if (line == null) {
        throw failure(
            Observation.Status.TIMEOUT,
            "gave no answer in time. If it takes so long, raise problem.timeout; if not, end each"
                + " answer with a newline and flush it");
      }
      return line.orElse(null);
    } catch (InterruptedException e) {
      throw Threads.interrupted();
    }
  }

  /** Waits for it to end, and returns whether its status is 0. */
  boolean succeeds(long deadline) {
    try {
      boolean ended = process.waitFor(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
      errorReader.join(100);
      return ended && process.exitValue() == 0;
    } catch (InterruptedException e) {
      throw Threads.interrupted();
    }
  }

  /** Says how it ended, once its output has. */
  String ending() {
    try {
      boolean ended = process.waitFor(1, TimeUnit.SECONDS);
      // Ctrl-C reaches the simulator too. The pause lets the run stop before that is stored as a
      // failure.
      Thread.sleep(200);
      return ended ? "ended with status " + process.exitValue() : "closed its output";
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
  Failure failure(Observation.Status status, String what) {
    kill();
    try {
      errorReader.join(100);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    synchronized (log) {
      String words = log.substring(Math.max(0, log.length() - MOST_QUOTED)).strip();
      return new Failure(
          Observation.failed(
              status,
              "the simulator "
                  + what
                  + ". It was asked "
                  + excerpt(request)
                  + "."
                  + (words.isEmpty() ? "" : " Its output ends:\n" + words)));
    }
  }

  boolean isUsable() {
    return !killed && process.isAlive();
  }

  /** Closes its input, gives it a moment to end by itself, and then ends it. */
  void close() {
    process.descendants().forEach(family::add);
    endInput();
    try {
      process.waitFor(500, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    kill();
  }

  void kill() {
    if (process.isAlive()) {
      process.descendants().forEach(family::add);
    }
    killed = true;
    process.toHandle().destroyForcibly();
    family.forEach(ProcessHandle::destroyForcibly);
    writer.interrupt();
    reader.interrupt();
  }
}
