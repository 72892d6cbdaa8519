package dev.monro.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.experiment.ObservationRows;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Simulators as people have them: slow, talkative, and failing now and then. */
class RealSimulatorTest {
  private static final String BOWL =
      "(x - 2) ** 2 + (y - 1) ** 2 + rng.gauss(0, 1) * (1 + 0.2 * x)";
  private static final String BOX =
      "parameters { x { start = 8, lower = 0, upper = 10 }, y { start = 8, lower = 0, upper = 10 }"
          + " }";

  @TempDir Path folder;

  /** Writes a function that notes each call in calls.txt, with its process. */
  private Path job(String body, String settings) {
    Cli.write(
        folder.resolve("model.py"),
        "import os, random, sys, time\n"
            + "def simulate(x, y, seed):\n"
            + "  rng = random.Random(seed)\n"
            + "  with open('calls.txt', 'a') as calls: print(os.getpid(), file=calls)\n"
            + body.indent(2));
    return Cli.write(
        folder.resolve("job.conf"),
        "problem { model = command, function = \"model.py:simulate\", " + BOX + " }\n" + settings);
  }

  private List<String> calls() throws IOException {
    return Files.readAllLines(folder.resolve("calls.txt"));
  }

  private Cli run(Path job, String out, Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("run", job, "--out", folder.resolve(out)), Arrays.stream(more))
            .toArray());
  }

  private List<ResultRow> rows(String out, ResultTable table) {
    return Cli.result(folder.resolve(out)).rows(table);
  }

  @Test
  void aProfitIsNotMinimizedInSilence() {
    Cli.run("check", job("return {'profit': x}", "budget = 100, problem.objective = profit"))
        .succeeded()
        .said("problem.goal = maximize");
  }

  @Test
  void theBudgetCoversEverythingAndALargerOneGoesOn() throws IOException {
    Path job =
        job(
            "return {'cost': " + BOWL + ", 'size': x + y}",
            "budget = 200, problem.objective = cost");
    assertThat(run(job, "out", "--master", "local[3]").succeeded().out())
        .contains("Recommended: x = ", "95% interval", "than with the start (x = 8, y = 8)");
    assertThat(calls())
        .hasSizeBetween(150, 200)
        .hasSameSizeAs(rows("out", ResultTable.OBSERVATIONS));
    assertThat(Set.copyOf(calls())).hasSizeBetween(2, 3);
    assertThat(rows("out", ResultTable.OUTPUTS))
        .extracting(row -> row.text("name"))
        .containsExactly("cost", "size");
    assertThat(rows("out", ResultTable.OUTPUTS).get(1).number("start_mean")).isEqualTo(16);
    List<String> before =
        rows("out", ResultTable.OBSERVATIONS).stream().map(ResultRow::toString).toList();

    run(job, "out", "--resume", "--set", "budget=100").refused("a budget of 200");
    run(job, "out", "--resume", "--set", "budget=500").succeeded();
    assertThat(rows("out", ResultTable.OBSERVATIONS).stream().map(ResultRow::toString).toList())
        .containsSequence(before)
        .hasSameSizeAs(calls())
        .hasSizeBetween(400, 500);
    ResultRow last = rows("out", ResultTable.FINALS).get(0);
    // The start costs 36 + 49, and the optimum 0.
    assertThat(85.0).isBetween(last.number("improvement_low"), last.number("improvement_high"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"best", "spsa"})
  void aStoppedSearchResumesToTheSameRowsOnOtherCores(String method) throws Exception {
    Path job =
        job(
            "while os.path.exists('hold') and len(open('calls.txt').readlines()) > 100:"
                + " time.sleep(0.05)\n"
                + "return "
                + BOWL,
            "budget = 300, methods." + method + " {}");
    run(job, "whole", "--master", "local[1]").succeeded();
    Files.write(folder.resolve("calls.txt"), List.of());
    Cli.write(folder.resolve("hold"), "");
    Thread runner = new Thread(() -> run(job, "stopped", "--master", "local[2]"));
    runner.start();
    while (calls().size() < 101 && runner.isAlive()) {
      Thread.sleep(20);
    }
    runner.interrupt();
    runner.join();
    Files.delete(folder.resolve("hold"));
    assertThat(run(job, "stopped", "--resume", "--master", "local[4]").succeeded().err())
        .contains("observations stored");
    assertThat(Cli.content(folder.resolve("stopped")))
        .isEqualTo(Cli.content(folder.resolve("whole")));
    assertThat(calls())
        .hasSizeLessThanOrEqualTo(rows("whole", ResultTable.OBSERVATIONS).size() + 4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "return float('nan')|nan",
        "return float('inf')|infinite",
        "raise KeyError(7)|error",
        "os._exit(9)|crash",
        "time.sleep(60)|timeout"
      })
  void aFailureMarksOneObservation(String fault, String status) {
    Trial trial =
        Trial.ofFile(
            job(
                    "if len(open('calls.txt').readlines()) in (40, 41): "
                        + fault
                        + "\nreturn "
                        + BOWL,
                    "budget = 400, problem.timeout = 2")
                .toString());
    assertThat(trial.rows(ResultTable.OBSERVATIONS, "status", status)).hasSizeBetween(1, 3);
    assertThat(
            trial.rows(ResultTable.OBSERVATIONS, "status", "ok").size()
                + trial.rows(ResultTable.OBSERVATIONS, "status", status).size())
        .isEqualTo(trial.rows(ResultTable.OBSERVATIONS).size());
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value"))
        .containsExactly(new double[] {2, 1}, within(0.3));
    assertThat((String) trial.first().get("message")).contains(status);
  }

  @Test
  void failuresAtTheAnswerAreWarnedOfAndChatterIsLogged() throws IOException {
    Path job =
        job(
            "print('draining <b>', end='')\nreturn float('nan') if rng.random() < 0.2 else " + BOWL,
            "budget = 400");
    assertThat(run(job, "out").succeeded().out()).contains("failed at the answer", "simulator.log");
    assertThat(Files.readString(folder.resolve("out/simulator.log")))
        .contains("observation 0] draining <b>");
  }

  @Test
  void aSimulatorThatAlwaysFailsStopsTheJobInItsOwnWords() throws IOException {
    assertThat(run(job("raise ValueError('no such queue')", "budget = 5000"), "out").ended(1).err())
        .contains("ValueError: no such queue", "model.py");
    assertThat(calls()).hasSizeLessThan(100);
    run(job("return x + y", "budget = 20"), "out").succeeded();
  }

  @Test
  void aTimeLimitEndsTheJobWithAVerdict() {
    run(job("time.sleep(0.02)\nreturn " + BOWL, "time-limit = 12s"), "out").succeeded();
    assertThat(rows("out", ResultTable.FINALS).get(0).number("improvement_low")).isPositive();
    assertThat(rows("out", ResultTable.OBSERVATIONS))
        .hasSizeLessThan(12 * 50 * Runtime.getRuntime().availableProcessors());
  }

  @Test
  void aTimeLimitIsPacedFromAnAllowedPointIfTheStartIsNot() {
    run(
            job(
                "time.sleep(0.05)\nreturn " + BOWL,
                "time-limit = 9s, problem.constraints = [\"x + y <= 9\"]"),
            "out")
        .succeeded();
    assertThat(rows("out", ResultTable.FINALS).get(0).number("score")).isLessThan(20);
    assertThat(rows("out", ResultTable.OBSERVATIONS))
        .extracting(row -> ObservationRows.json(row.text("point")))
        .allMatch(point -> point.get("x").asDouble() + point.get("y").asDouble() <= 9 + 1e-6);
  }

  @Test
  void anOptimalStartIsKept() {
    assertThat(
            run(job("return abs(x - 8) + abs(y - 8) + rng.random()", "budget = 100"), "out")
                .succeeded()
                .out())
        .contains("Keep the start: x = 8, y = 8", "No improvement");
  }

  @Test
  void aWarmStartLearnsFromAResultOrATable() {
    Path job = job("return " + BOWL, "budget = 300");
    run(job, "first").succeeded();
    Cli.write(
        folder.resolve("known.csv"),
        IntStream.range(0, 36)
            .mapToObj(
                k -> k / 6 + "," + k % 6 + "," + (Math.pow(k / 6 - 2, 2) + Math.pow(k % 6 - 1, 2)))
            .collect(Collectors.joining("\n", "x,y,cost\n99,0,1\n", "")));
    for (String earlier : List.of("first", "known.csv")) {
      assertThat(
              Trial.ofFile(job.toString(), "budget=14", "warm-start=" + earlier)
                  .numbers(ResultTable.PARAMETERS, "value"))
          .as(earlier)
          .containsExactly(new double[] {2, 1}, within(0.5));
    }
  }

  @Test
  void flagsReachAProgramAsArguments() {
    Cli.write(
        folder.resolve("model.py"),
        "import random, sys\n"
            + "print('ready')\n"
            + "assert sys.argv[3] == '$(a b); {z}'\n"
            + "print((float(sys.argv[1][4:]) - 2) ** 2 + random.Random(int(sys.argv[2])).gauss(0,"
            + " 1))");
    String job =
        "budget = 60, problem { model = command, protocol = flags, parameters.x { start = 5, lower"
            + " = 0, upper = 10 }, command = [python3, \"-S\", model.py, \"--x={x}\", \"{seed}\","
            + " \"$(a b); {z}\"] }";
    assertThat(
            Trial.ofFile(Cli.write(folder.resolve("job.conf"), job).toString())
                .numbers(ResultTable.PARAMETERS, "value")[0])
        .isCloseTo(2, within(0.1));
    Cli.run("check", Cli.write(folder.resolve("job.conf"), job.replace("{x}", "{X}")))
        .refused("no {x}");
  }

  @Test
  void checkTriesASlowSimulatorBrieflyAndSaysWhatAJobCosts() throws IOException {
    assertThat(
            Cli.run("check", job("time.sleep(1.1)\nreturn " + BOWL, "budget = 600"))
                .succeeded()
                .out())
        .contains("at most 600 observations", "should take about");
    assertThat(calls()).hasSize(2);
    Path old = job("return " + BOWL, "methods.best.budget = 200");
    Matcher promised =
        Pattern.compile("up to about ([\\d,]+) observations")
            .matcher(Cli.run("check", old, "--set", "replications=2").succeeded().out());
    Files.write(folder.resolve("calls.txt"), List.of());
    run(
            old,
            "out",
            "--set",
            "replications=2",
            "--set",
            "parallelism=samples",
            "--master",
            "local[1]")
        .succeeded();
    assertThat(promised.find()).isTrue();
    assertThat((double) calls().size() / Long.parseLong(promised.group(1).replace(",", "")))
        .isBetween(0.6, 1.0);
    assertThat(Set.copyOf(calls())).hasSize(1);
  }

  @Test
  void anAnswerAtTheEdgeOfAFailingRegionSaysSo() {
    Trial trial =
        Trial.ofFile(
            job("if x < 4: raise ValueError('unstable')\nreturn " + BOWL, "budget = 300")
                .toString());
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value")[0]).isBetween(4.0, 4.3);
    assertThat((String) trial.first().get("message"))
        .contains("borders on", "ValueError: unstable");
    assertThat(trial.rows(ResultTable.OBSERVATIONS, "status", "error")).hasSizeLessThan(135);
  }
}
