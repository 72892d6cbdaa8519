package dev.monro.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.monro.job.Planner;
import dev.monro.method.Threads;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.spark.run.PlanRunner;
import dev.monro.spark.run.ProgressListener;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanRunnerTest {
  @TempDir Path folder;

  private static SimulationProblem problem(Simulation model) {
    return new SimulationProblem(model, List.of(Parameter.of("x", 1, -5, 5)), Goal.MINIMIZE);
  }

  private Result run(
      SessionProvider sessions,
      String out,
      Simulation model,
      String job,
      ProgressListener progress) {
    return PlanRunner.run(
        Planner.parse(job, problem(model)),
        Location.of(folder.resolve(out).toString()),
        ResultWriter.Mode.NEW,
        "",
        sessions,
        progress);
  }

  @Test
  void aReplicationThatFailsIsRecordedAndTheOthersFinish() {
    Simulation flaky =
        (x, random) -> {
          double luck = random.nextDouble();
          if (luck < 0.004) {
            throw new IllegalStateException("the queue jammed");
          }
          return luck > 0.996 ? Double.NaN : x[0] * x[0];
        };
    String job =
        "replications = 30, scoring-samples = 2, methods.spsa { iterations = 3, step.size = 0.1,"
            + " samples = 4 }, parallelism = ";
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      Result result = run(sessions, "a", flaky, job + "replications", ProgressListener.SILENT);
      List<ResultRow> finals = result.rows(ResultTable.FINALS);
      assertThat(finals)
          .hasSize(30)
          .anyMatch(row -> row.text("message").contains("the queue jammed"))
          .anyMatch(row -> row.text("message").contains("NaN"));
      long failed = finals.stream().filter(row -> row.text("status").equals("failed")).count();
      ResultRow summary = result.rows(ResultTable.SUMMARY).get(0);
      assertThat(List.of(summary.get("failed"), summary.get("n")))
          .containsExactly(failed, 30 - failed)
          .doesNotContain(0L);
      assertThat(Cli.content(run(sessions, "b", flaky, job + "samples", ProgressListener.SILENT)))
          .isEqualTo(Cli.content(result));
    }
  }

  @Test
  void theDefaultOptimizerGivesTheSameBitsWhenItsSamplesAreSpread() {
    Simulation bowl = (x, random) -> Math.pow(x[0] + random.nextGaussian(), 2);
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      assertThat(
              Cli.content(
                  run(
                      sessions,
                      "a",
                      bowl,
                      "replications = 2, methods.m.budget = 40, parallelism = samples",
                      ProgressListener.SILENT)))
          .isEqualTo(
              Cli.content(
                  run(
                      sessions,
                      "b",
                      bowl,
                      "replications = 2, methods.m.budget = 40, parallelism = replications",
                      ProgressListener.SILENT)));
    }
  }

  @Test
  void theRecommendationIsTheTrulyBestHoweverNoisyTheScores() {
    // The offset is common to all points, so only shared samples can rank them.
    Simulation bowl = (x, random) -> Math.pow(x[0] - 2, 2) + 1000 * random.nextGaussian();
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      Result result =
          run(
              sessions,
              "out",
              bowl,
              "replications = 12, methods.spsa { variant = published, iterations = 2, step.size ="
                  + " 1e-3 }",
              ProgressListener.SILENT);
      ResultRow best =
          result.rows(ResultTable.PARAMETERS).stream()
              .min(Comparator.comparingDouble(row -> Math.abs(row.number("value") - 2)))
              .orElseThrow();
      assertThat(result.rows(ResultTable.RECOMMENDED))
          .singleElement()
          .extracting(ResultRow::replication)
          .isEqualTo(best.replication());
    }
  }

  @Test
  void oneSparkJobServesAllReplicationsMethodsAndScenariosInAnIteration() {
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      run(
          sessions,
          "out",
          (x, random) -> x[0],
          "replications = 6, parallelism = samples, methods { a = { type = spsa, iterations = 5,"
              + " step.size = 0.1 }, b = ${methods.a} }, sweep.seed = [1, 2]",
          ProgressListener.SILENT);
      // Job numbers count from zero: a warm-up and five iterations came before this one.
      assertThat(
              JavaSparkContext.fromSparkContext(sessions.session().sparkContext())
                  .parallelize(List.of(1))
                  .collectAsync()
                  .jobIds())
          .containsExactly(6);
    }
  }

  private static final AtomicInteger RUNNING = new AtomicInteger();

  @ParameterizedTest
  @ValueSource(strings = {"replications", "samples"})
  void cancellingARunEndsItsTasks(String parallelism) throws Exception {
    Simulation endless =
        (x, random) -> {
          RUNNING.incrementAndGet();
          try {
            Thread.sleep(600_000);
            return 0;
          } catch (InterruptedException e) {
            throw Threads.interrupted();
          } finally {
            RUNNING.decrementAndGet();
          }
        };
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      Thread runner =
          new Thread(
              () ->
                  assertThatThrownBy(
                          () ->
                              run(
                                  sessions,
                                  "out",
                                  endless,
                                  "methods.spsa {}, parallelism = " + parallelism,
                                  ProgressListener.SILENT))
                      .isInstanceOf(CancellationException.class));
      runner.start();
      while (RUNNING.get() < 2 && runner.isAlive()) {
        Thread.sleep(20);
      }
      runner.interrupt();
      runner.join();
      for (int tries = 0; RUNNING.get() > 0 && tries < 1000; tries++) {
        Thread.sleep(20);
      }
      assertThat(RUNNING).hasValue(0);
    }
  }

  @Test
  void oneTrunksBranchesSpreadAndGiveTheSameBits() {
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "replications = 1, problem { model = rbm, start = 1 }, methods.mcgd { samples = 1,"
                + " branches = 200001, iterations = 1, step.size = 0.1 }");
    assertThat(
            Cli.run(
                    "run",
                    job,
                    "--out",
                    folder.resolve("a"),
                    "--set",
                    "parallelism=samples",
                    "--set",
                    "partitions=3",
                    "--verbose")
                .succeeded()
                .err())
        .contains("Spreading samples");
    Cli.run("run", job, "--out", folder.resolve("b"), "--set", "parallelism=replications")
        .succeeded();
    assertThat(Cli.content(folder.resolve("a"))).isEqualTo(Cli.content(folder.resolve("b")));
  }

  @Test
  void autoSpreadsSamplesOnlyWhenAnIterationIsLong() {
    List<String> said = new ArrayList<>();
    ProgressListener listener =
        new ProgressListener() {
          @Override
          public void say(String line) {}

          @Override
          public void explain(String line) {
            said.add(line);
          }

          @Override
          public void advance(double fraction, long finished, long total) {}
        };
    String job =
        "replications = 1, scoring-samples = 2, methods.spsa { iterations = 1, step.size = 0.1 }";
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      run(sessions, "quick", (x, random) -> x[0], job, listener);
      run(
          sessions,
          "slow",
          (x, random) -> {
            for (long end = System.nanoTime() + 30_000_000; System.nanoTime() < end; ) {
              Thread.onSpinWait();
            }
            return x[0];
          },
          job,
          listener);
    }
    assertThat(said).hasSize(2);
    assertThat(said.get(0)).contains("Spreading replications", "too short");
    assertThat(said.get(1)).contains("Spreading samples");
  }
}
