package dev.monro.bench;

import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.QueueModels;
import dev.monro.testing.Spawned;
import dev.monro.testing.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;

/** Decision processes of a million states and more. */
public final class LargeModels {
  private LargeModels() {}

  /**
   * Successors, their weights and their rewards come from a hash of the pair, so the model takes no
   * memory.
   */
  public record Scattered(@Override int states, int choices, int successors)
      implements DecisionProcess, TransitionLaw {
    @Override
    public int actions(int state) {
      return choices;
    }

    private Move move(int state, int action, int k) {
      long bits = ((long) state * choices + action) * successors + k + 1;
      for (int round = 0; round < 2; round++) {
        bits *= 0x9E3779B97F4A7C15L;
        bits ^= bits >>> 29;
      }
      return new Move((int) (((bits >>> 32) * states) >>> 32), (double) (bits & 0xFFFF) / 0x1000);
    }

    @Override
    public Move step(int state, int action, RandomStream random) {
      return move(state, action, random.nextInt(successors));
    }

    @Override
    public void moves(int state, int action, ObjDoubleConsumer<Move> each) {
      for (int k = 0; k < successors; k++) {
        each.accept(move(state, action, k), 1.0 / successors);
      }
    }
  }

  public static String job(int states, int choices, int successors) {
    return "problem { model = \""
        + Scattered.class.getName()
        + "\", states = "
        + states
        + ", choices = "
        + choices
        + ", successors = "
        + successors
        + ", discount = 0.9 }\nmethods.exact.tolerance = 0.001\n";
  }

  /** The whole job of a million states, and its solve beside SciPy's. */
  static void million() throws Exception {
    Scaling.Timed run =
        Scaling.command("11g", job(1_000_000, 5, 20), "--jars", "target/test-classes");
    Benchmarks.print(
        "a million states: %.1f s whole, of which listing and solving take %.1f s",
        run.seconds(), run.finals().get(0).number("seconds"));
    SolverPeers.compare(
        "exact solve, a million states", new Scattered(1_000_000, 5, 20), 20, 0.9, 1e-3);
  }

  /** Ten million states, with 3.6 GB of rows, on two executors of 2 GiB and one core each. */
  static void cluster() throws Exception {
    Path folder = Files.createDirectories(Path.of("target/benchmark"));
    Path jar = folder.resolve("models.jar");
    Map<String, String> cluster = Map.of("MONRO_CLUSTER_PORT", "0", "MONRO_WORKER_CORES", "1");
    Spawned.run(Map.of(), "jar", "cf", jar, "-C", "target/test-classes", "dev/monro/bench")
        .succeeded();
    Spawned.run(cluster, "scripts/cluster", "start").succeeded();
    try {
      double seconds =
          Benchmarks.seconds(
              () ->
                  Spawned.run(
                          cluster,
                          "env",
                          "JAVA_TOOL_OPTIONS=-Xmx2g",
                          "scripts/cluster",
                          "submit",
                          "--executor-memory",
                          "2g",
                          "--jars",
                          jar,
                          "--",
                          "run",
                          Cli.write(folder.resolve("ten.conf"), job(10_000_000, 3, 10)),
                          "--out",
                          folder.resolve("ten"),
                          "--overwrite")
                      .succeeded());
      ResultRow row = Cli.result(folder.resolve("ten")).rows(ResultTable.FINALS).get(0);
      Benchmarks.print(
          "ten million states: %s in %.0f s whole; %.0f sweeps of %.1f s",
          row.text("status"),
          seconds,
          row.number("iterations"),
          row.number("seconds") / row.number("iterations"));
    } finally {
      Spawned.run(cluster, "scripts/cluster", "stop");
    }
  }

  static void approximate() throws Exception {
    for (String model : List.of("Tandem", "Polling", "Routing", "CrissCross")) {
      Trial trial =
          Trial.of(
              "problem { criterion = average, model = \""
                  + QueueModels.class.getName()
                  + "$"
                  + model
                  + "\" }, methods { exact {}, approximate.checkpoints = 1 }");
      Benchmarks.print(
          "| %s | %.4f | %.4f | %.0f s |",
          model,
          trial.median("score", "method", "exact"),
          trial.median("score", "method", "approximate"),
          trial.median("seconds", "method", "approximate"));
    }
    for (int leadTime = 4; leadTime <= 10; leadTime += 2) {
      Trial trial =
          Trial.of(
              "problem { model = lost-sales, lead-time = "
                  + leadTime
                  + " }, methods.approximate.checkpoints = 1");
      Benchmarks.print(
          "| lead time %d | %.4f +- %.4f | better than the baseline by %.4f | %.0f s |",
          leadTime,
          trial.median("score"),
          trial.median("score_high") - trial.median("score"),
          trial.median("improvement"),
          trial.median("seconds"));
    }
  }
}
