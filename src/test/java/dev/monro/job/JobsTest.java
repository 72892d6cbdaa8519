package dev.monro.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class JobsTest {
  @TempDir Path folder;

  static Stream<String> jobs() {
    return Location.of("jobs").list().stream()
        .map(Location::toString)
        .filter(name -> name.endsWith(".conf"));
  }

  /**
   * Each method gets a few iterations; the locked mortgage, whose full size has a test of its own,
   * gets a shorter contract.
   */
  @ParameterizedTest
  @MethodSource("jobs")
  void everyJobRunsShortened(String job) {
    List<String> settings = new ArrayList<>(List.of("replications=1", "scoring-samples=100"));
    if (job.matches(".*(mortgage|refinance).*")) {
      settings.add("problem.payments=12");
    }
    if (job.contains("flow-line")) {
      settings.add("problem.total-rate=8");
    }
    if (job.contains("lost-sales")) {
      settings.add("methods.approximate.budget=5e6");
    }
    Plan.load(Location.of(job), settings).scenarios().get(0).treatments().stream()
        .filter(treatment -> !treatment.effort().isDeterministic())
        .forEach(treatment -> settings.add("methods." + treatment.label() + ".iterations=2"));
    Trial trial = Trial.ofFile(job, settings.toArray(String[]::new));
    assertThat(trial.rows(ResultTable.FINALS))
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(row).containsEntry("status", "ok").extractingByKey("score").isNotNull());
  }

  @Test
  void aResultOfFormatOneOpensWhole() throws IOException {
    Path copy = folder.resolve("result");
    Location.of("src/test/released/result-1").copyTo(Location.of(copy.toString()));
    assertThat(Cli.result(copy).manifest().formatVersion()).isEqualTo(1);
    assertThat(Cli.content(copy)).hasSize(272);
    assertThat(
            Cli.run(
                    "sql",
                    copy,
                    "select distinct action from policy where method = 'exact' and state = 'worn'",
                    "--format",
                    "csv")
                .succeeded()
                .out())
        .isEqualTo("action\nservice\n");
    Cli.run("report", copy).succeeded();
    assertThat(Files.readString(copy.resolve("report.html")))
        .contains("service in states worn, failing");
  }
}
