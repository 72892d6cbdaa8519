package dev.monro.result;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.monro.job.Planner;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ResultWriterTest {
  @TempDir Path path;

  private ResultWriter open(long seed, ResultWriter.Mode mode) {
    return ResultWriter.open(
        Location.of(path.toString()),
        Planner.parse("problem.model = rbm, replications = 2, seed = " + seed, null)
            .manifest(Map.of("monro", "1"), ""),
        mode);
  }

  private static void add(ResultWriter writer, int replication, double score) {
    RowBatch.Builder builder = new RowBatch.Builder();
    builder.rowsOf(replication).add(ResultTable.FINALS, "ok", score);
    writer.journal().add(builder.build(0, replication, 1, score, 0));
  }

  private List<Double> scores() {
    return Cli.result(path).rows(ResultTable.FINALS).stream()
        .map(row -> row.number("score"))
        .toList();
  }

  @Test
  void twoRunsCannotShareAFolderAndAnUnfinishedOneIsNotRead() {
    try (ResultWriter first = open(1, ResultWriter.Mode.NEW)) {
      add(first, 0, 1);
      assertThatThrownBy(() -> open(1, ResultWriter.Mode.OVERWRITE))
          .hasMessageContaining("Another run");
    }
    Cli.run("sql", path, "select * from finals").refused("unfinished", "--resume");
    assertThatThrownBy(() -> open(1, ResultWriter.Mode.NEW)).hasMessageContaining("--resume");
  }

  @Test
  void aRowBatchCutShortIsDoneAgain() throws IOException {
    try (ResultWriter writer = open(1, ResultWriter.Mode.NEW)) {
      add(writer, 1, 1);
      add(writer, 0, 2);
    }
    // The header's second number is the first replication.
    Path segment =
        Path.of(
            Location.of(path + "/_work/journal").list().stream()
                .filter(file -> ByteBuffer.wrap(file.readBytes()).getInt(4) == 0)
                .findFirst()
                .orElseThrow()
                .toString());
    byte[] bytes = Files.readAllBytes(segment);
    Files.write(segment, Arrays.copyOf(bytes, bytes.length - 3));
    try (ResultWriter writer = open(1, ResultWriter.Mode.RESUME)) {
      assertThat(writer.finished().get(0).stream()).containsExactly(1);
    }
  }

  @Test
  void theOldResultStandsUntilTheNewOneIsWhole() {
    try (ResultWriter writer = open(1, ResultWriter.Mode.NEW)) {
      add(writer, 1, 2);
      add(writer, 0, 1);
      writer.stage();
      writer.publish();
    }
    try (ResultWriter writer = open(2, ResultWriter.Mode.OVERWRITE)) {
      add(writer, 0, 3);
    }
    assertThat(scores()).containsExactly(1.0, 2.0);
    try (ResultWriter writer = open(2, ResultWriter.Mode.RESUME)) {
      add(writer, 1, 4);
      writer.stage();
    }
    // As if the run had died while it copied the staged tables into place.
    Manifest.in(Location.of(path + "/_work"))
        .completed()
        .writeTo(Location.of(path + "/_work/staged"));
    Location.of(path + "/run.json").delete();
    Location.of(path + "/finals").delete();
    try (ResultWriter writer = open(2, ResultWriter.Mode.RESUME)) {
      assertThat(writer.alreadyComplete()).isPresent();
    }
    assertThat(scores()).containsExactly(3.0, 4.0);
  }

  @Test
  void aRunThatLostItsLeaseWritesNoMore() {
    ResultWriter paused = open(1, ResultWriter.Mode.NEW);
    Location.of(path + "/_work/monro-leases").list().forEach(Location::delete);
    try (ResultWriter second = open(2, ResultWriter.Mode.OVERWRITE)) {
      assertThatThrownBy(() -> add(paused, 0, 1)).hasMessageContaining("lost its claim");
      assertThatThrownBy(paused::stage).hasMessageContaining("lost its claim");
      assertThatThrownBy(paused::close).hasMessageContaining("lost its claim");
      assertThat(Location.of(path + "/_work/journal").list()).isEmpty();
      assertThat(second.finished().get(0).isEmpty()).isTrue();
    }
  }

  @Test
  void aFreshLeaseFromAContainerWithThisHostNameIsRespected() {
    String host;
    try (ResultWriter ignored = open(1, ResultWriter.Mode.NEW)) {
      host = Location.of(path + "/_work/monro-leases").list().get(0).name().split("_", -1)[0];
    }
    Path lease =
        Cli.write(
            Path.of(path + "/_work/monro-leases/" + host + "_4194303_1_another-namespace_x"), "");
    assertThatThrownBy(() -> open(1, ResultWriter.Mode.NEW))
        .hasMessageContainingAll("Another run", "lapses");
    // A second attempt waits, and is refused as soon as the first shows itself alive.
    Future<?> renewal =
        CompletableFuture.runAsync(
            () -> Cli.write(lease, "again"),
            CompletableFuture.delayedExecutor(1500, TimeUnit.MILLISECONDS));
    assertThatThrownBy(() -> open(1, ResultWriter.Mode.RESUME)).hasMessageContaining("Another run");
    assertThat(renewal).isDone();
    assertThat(lease.toFile().setLastModified(System.currentTimeMillis() - 43_000)).isTrue();
    open(1, ResultWriter.Mode.RESUME).close();
    assertThat(lease).doesNotExist();
  }
}
