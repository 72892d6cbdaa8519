package dev.monro.bench;

import dev.monro.math.Moments;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.FlowLineChain;
import dev.monro.testing.SelectionCase;
import dev.monro.testing.Spawned;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;

/** How often a selection is right, and what it costs. */
final class Selections {
  private static final int RUNS = 1000;

  private Selections() {}

  static void coverage() {
    for (SelectionCase hard : SelectionCase.all()) {
      Moments found = hard.run(RUNS);
      Benchmarks.print(
          "| %s | %.1f%% | %.0f |", hard.name(), 100 * found.mean(0), found.mean(1) / hard.size());
    }
  }

  static void flowLine() throws Exception {
    for (int seed = 1; seed <= 3; seed++) {
      Result result = timed("flow line, seed " + seed, "2g", "jobs/flow-line.conf", "seed=" + seed);
      Benchmarks.print(
          "long-run throughput %.4f",
          FlowLineChain.throughput(
              result.rows(ResultTable.PARAMETERS).stream()
                  .mapToDouble(row -> row.number("value"))
                  .toArray()));
    }
  }

  /** A bowl over a grid, with noise that is half common. */
  public record Bowl() implements Simulation {
    @Override
    public double observe(double[] x, RandomStream random) {
      return (x[0] - 30) * (x[0] - 30) / 10
          + (x[1] - 70) * (x[1] - 70) / 10
          + random.nextGaussian()
          + StreamAddress.of(random.nextLong()).child(Arrays.hashCode(x)).open().nextGaussian();
    }
  }

  static void million() throws Exception {
    Path job =
        Cli.write(
            Files.createTempFile("monro", ".conf"),
            "problem { model = \""
                + Bowl.class.getName()
                + "\"\n"
                + "parameters {\n"
                + "a { lower = 1, upper = 1000, integer = true }\n"
                + "b { lower = 1, upper = 1000, integer = true }\n"
                + "} }\n"
                + "methods.select.tolerance = 0.1");
    for (int width : new int[] {100, 1000}) {
      timed(
          1000 * width + " candidates",
          "1g",
          job.toString(),
          "problem.parameters.b.upper=" + width);
    }
    Files.delete(job);
  }

  private static Result timed(String name, String memory, String job, String setting)
      throws Exception {
    Path out = Path.of("target/benchmark/selection");
    double seconds =
        Benchmarks.seconds(
            () ->
                Spawned.run(
                        Map.of("MONRO_MEMORY", memory),
                        "scripts/monro",
                        "run",
                        job,
                        "--set",
                        setting,
                        "--jars",
                        "target/test-classes",
                        "--out",
                        out,
                        "--overwrite")
                    .succeeded());
    Result result = Cli.result(out);
    Benchmarks.print(
        "%s: %.1f s, %,.0f observations",
        name, seconds, result.rows(ResultTable.FINALS).get(0).number("budget"));
    return result;
  }
}
