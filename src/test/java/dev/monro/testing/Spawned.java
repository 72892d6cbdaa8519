package dev.monro.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;

/** A script of the project, running as a user would run it. */
public final class Spawned implements AutoCloseable {
  private final Process process;
  private final Path out;
  private final Path err;

  public Spawned(Map<String, String> environment, Object... command) throws IOException {
    out = Files.createTempFile("monro", ".out");
    err = Files.createTempFile("monro", ".err");
    ProcessBuilder builder =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    process = builder.start();
  }

  public static Cli run(Map<String, String> environment, Object... command) throws Exception {
    try (Spawned spawned = new Spawned(environment, command)) {
      return spawned.await();
    }
  }

  public Process process() {
    return process;
  }

  public Cli await() throws Exception {
    assertThat(process.waitFor(10, TimeUnit.MINUTES)).as("the process ends").isTrue();
    // The launcher's standard error passes through a filter, which ends just after it.
    Thread.sleep(100);
    return new Cli(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  /** Waits for a condition while the process runs. */
  public void until(Callable<Boolean> condition) throws Exception {
    for (int tries = 0; !condition.call(); tries++) {
      assertThat(process.isAlive() && tries < 6000).as(Files.readString(err)).isTrue();
      Thread.sleep(50);
    }
  }

  @Override
  public void close() throws IOException {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    Files.delete(out);
    Files.delete(err);
  }
}
