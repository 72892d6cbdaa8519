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
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class JobsTest {
  @TempDir Path folder;

  /** Today's jobs without keys, and the released ones that have since been changed or removed. */
  static List<String> jobs() throws IOException {
    Map<String, String> byText = new LinkedHashMap<>();
    for (String folder :
        List.of("jobs", "src/test/released/jobs-0.1.0", "src/test/released/jobs-0.2.0")) {
      try (Stream<Path> files = Files.list(Path.of(folder))) {
        for (Path job : files.filter(file -> file.toString().endsWith(".conf")).sorted().toList()) {
          if (!Files.readString(job).contains("for-each")) {
            byText.putIfAbsent(Files.readString(job), job.toString());
          }
        }
      }
    }
    return List.copyOf(byText.values());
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
    if (job.contains("network")) {
      settings.add("problem.time-step=0.05");
    }
    if (job.contains("lost-sales")) {
      settings.add("methods.approximate.budget=5e6");
    }
    Planner.load(Location.of(job), settings).scenarios().get(0).treatments().stream()
        .filter(treatment -> !treatment.effort().isDeterministic())
        .forEach(treatment -> settings.add("methods." + treatment.label() + ".iterations=2"));
    Trial trial = Trial.ofFile(job, settings.toArray(String[]::new));
    assertThat(trial.rows(ResultTable.FINALS))
        .isNotEmpty()
        .allSatisfy(
            row ->
                assertThat(row).containsEntry("status", "ok").extractingByKey("score").isNotNull());
  }

  private Path released(String result) {
    Path copy = folder.resolve("result");
    Location.of("src/test/released/" + result).copyTo(Location.of(copy.toString()));
    return copy;
  }

  @Test
  void aResultOfFormatOneOpensWhole() throws IOException {
    Path copy = released("result-1");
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

  @ParameterizedTest
  @CsvSource({
    "3, clinic, 278, 'is 2,5'",
    "3, flow-line, 34, is 0.9",
    "3, roster, 626, 'cost 4,78'",
    "3, machine-log, 65, is 45 (",
    "3, lost-sales, 1632, is 4.39",
    "4, calls, 592, 'Recommended roster: 21 people on 4 shifts'",
    "4, staffing, 157, 'Recommended: doctors = 3, nurses = 2'",
    "4, front, 180, 'Choose among 10 points'",
    "4, machine-log, 70, 'is 44 (95% interval 38 to 51)'",
    "4, stock, 18, 'by 50 (95% interval 31 to 69)'",
    "4, network, 33, 'is 0 until cutting holds 0.21'",
  })
  void aReleasedResultOpensWhole(int format, String job, int rows, String answer)
      throws IOException {
    Path copy = released("result-" + format + "/" + job);
    assertThat(Cli.result(copy).manifest().formatVersion()).isEqualTo(format);
    assertThat(Cli.content(copy)).hasSize(rows);
    Cli.run("report", copy).succeeded();
    assertThat(Files.readString(copy.resolve("report.html"))).contains(answer);
  }

  @Test
  void aNetworksPolicyOfFormatFourStillActs() {
    assertThat(Cli.run("act", released("result-4/network"), "0,0,0", "9,9,9").succeeded().out())
        .contains("\"0,0,0\",\"0,0,0\"", "\"9,9,9\",\"3,3,3\"");
  }

  /** The stored table has no row for the second state, so its action comes from the stored rule. */
  @Test
  void aFittedRuleOfFormatThreeStillActs() {
    assertThat(Cli.run("act", released("result-3/lost-sales"), "0,0", "40,40").succeeded().out())
        .isEqualTo("state,action\n\"0,0\",6\n\"40,40\",0\n");
  }
}
