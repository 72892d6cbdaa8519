package dev.monro.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.experiment.Host;
import dev.monro.experiment.Judge;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Treatment;
import dev.monro.job.Planner;
import dev.monro.job.Scenario;
import dev.monro.method.Problem;
import dev.monro.storage.Location;
import dev.monro.testing.Spawned;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;

/** Whole commands, start-up included, beside a plain loop and a bare Spark program. */
public final class CommandPeers {
  private static final String MINUTE =
      "replications = 195, problem { model = rbm, drift-cost = 0.5 }, methods.pathwise { samples ="
          + " 150000, iterations = 200, checkpoints = 4 }";

  private CommandPeers() {}

  /** The bare Spark program. */
  public static void main(String[] folder) {
    SparkSession session =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate();
    session.range(1000).write().mode("overwrite").parquet(folder[0]);
    session.stop();
  }

  private static <P extends Problem, S> double loop(Scenario<P, S> scenario) {
    Judge<P, S> judge = scenario.judge();
    Treatment<P, S> treatment = scenario.treatments().get(0);
    return IntStream.range(0, treatment.replications())
        .mapToDouble(
            k -> new ReplicationChunk<>(treatment, k, 1).run(judge, done -> Host.LOCAL).bestCost())
        .min()
        .orElseThrow();
  }

  static void run() throws Exception {
    Path folder = Files.createTempDirectory("monro");
    double ours = Double.POSITIVE_INFINITY;
    double bare = Double.POSITIVE_INFINITY;
    for (int round = 0; round < 3; round++) {
      ours =
          Math.min(
              ours,
              Benchmarks.seconds(
                  () ->
                      Spawned.run(
                              Map.of("MONRO_WARM_UP", "no", "MONRO_OPTS", "-Xshare:off"),
                              "scripts/monro",
                              "run",
                              "jobs/calls.conf",
                              "--overwrite",
                              "--out",
                              folder.resolve("ours"))
                          .succeeded()));
      bare =
          Math.min(
              bare,
              Benchmarks.seconds(
                  () ->
                      Spawned.run(
                              Map.of(),
                              Path.of(System.getProperty("java.home"), "bin", "java"),
                              "@conf/jvm.options",
                              "-Xshare:off",
                              "-Dlog4j2.configurationFile=conf/log4j2.properties",
                              "-cp",
                              "target/test-classes:target/monro.jar:target/spark/jars/*",
                              CommandPeers.class.getName(),
                              folder.resolve("bare"))
                          .succeeded()));
    }
    Location.of(folder.toString()).delete();
    Benchmarks.ratio("the first job; neither shares classes", ours, "a bare Spark program", bare);
    Scaling.Timed two = Scaling.command("", MINUTE, "--master", "local[2]");
    double least =
        two.finals().stream().mapToDouble(row -> row.number("score")).min().orElseThrow();
    Benchmarks.ratio(
        "a long experiment on two cores",
        two.seconds(),
        "a plain loop on one",
        Benchmarks.seconds(
            () ->
                assertThat(loop(Planner.parse(MINUTE, null).scenarios().get(0))).isEqualTo(least)));
  }

  static void python() throws Exception {
    Path file = Path.of("src/test/python/quick.py").toAbsolutePath();
    Scaling.Timed ours =
        Scaling.command(
            "",
            "budget = 2000, problem { model = command, function = \""
                + file
                + ":simulate\", parameters { a { lower = -10, upper = 10 }, b { lower = -10, upper"
                + " = 10 }, c { lower = -10, upper = 10 } } }");
    Benchmarks.ratio(
        "2,000 observations of a Python function",
        ours.seconds(),
        "Optuna's TPE",
        Benchmarks.seconds(
            () -> Spawned.run(Map.of(), RivalOptimizers.PYTHON, file, 2000).succeeded()));
  }
}
