package dev.monro.bench;

import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Spawned;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** How runs scale with cores and replications, measured on whole commands in a 1 GiB heap. */
final class Scaling {
  private Scaling() {}

  record Timed(double seconds, List<ResultRow> finals, int files, long pageBytes) {}

  static Timed command(String memory, String job, String... arguments) throws Exception {

    Path folder = Files.createTempDirectory("monro");
    try {
      Path out = folder.resolve("out");
      Object[] command =
          Stream.concat(
                  Stream.of(
                      "scripts/monro",
                      "run",
                      Cli.write(folder.resolve("job.conf"), job),
                      "--out",
                      out),
                  Arrays.stream(arguments))
              .toArray();
      double seconds =
          Benchmarks.seconds(
              () -> Spawned.run(Map.of("MONRO_MEMORY", memory), command).succeeded());
      return new Timed(
          seconds,
          Cli.result(out).rows(ResultTable.FINALS),
          Location.of(out.toString()).dataFiles().size(),
          Files.size(out.resolve("report.html")));
    } finally {
      Location.of(folder.toString()).delete();
    }
  }

  static void gradient() throws Exception {
    for (int steps : new int[] {5, 10}) {
      String job =
          "replications = 1, parallelism = samples, problem { model = rbm, start = 1, steps = "
              + steps
              + " }, methods.mcgd { variant = published, samples = 20000, branches = 20000,"
              + " iterations = 1 }";
      double one = command("1g", job, "--master", "local[1]").finals().get(0).number("seconds");
      double two = command("1g", job, "--master", "local[2]").finals().get(0).number("seconds");
      Benchmarks.print(
          "MCGD, 20,000 x 20,000, %d steps: %.1f s on one core, %.1f s on two, %.2f times",
          steps, one, two, one / two);
    }
  }

  static void branches() throws Exception {
    String job =
        "replications = 1, problem { model = rbm, start = 1, steps = 40 }, methods.mcgd { samples ="
            + " 2, branches = 4000000, iterations = 1, step.size = 0.1 }";
    double one = command("1g", job, "--master", "local[1]").finals().get(0).number("seconds");
    double two = command("1g", job, "--master", "local[2]").finals().get(0).number("seconds");
    Benchmarks.print(
        "MCGD, 2 x 4,000,000, 40 steps: %.1f s on one core, %.1f s on two, %.2f times",
        one, two, one / two);
  }

  /** Paths of ten steps, each of which earns its state and some noise. */
  static void logs() throws Exception {
    Path folder = Files.createTempDirectory("monro");
    try (var duck = DriverManager.getConnection("jdbc:duckdb:");
        var statement = duck.createStatement()) {
      double[] seconds = new double[2];
      for (int k = 0; k < 2; k++) {
        Path log = folder.resolve(k + ".parquet");
        statement.execute(
            "copy (select range // 10 as path, range % 10 as time, hash(path) % 1000 / 1000 as"
                + " state, state + hash(range) % 1000 / 1000 as reward from range("
                + (k == 0 ? 10_000_000 : 100_000_000)
                + ")) to '"
                + log
                + "'");
        seconds[k] = command("1g", "problem { model = paths, file = \"" + log + "\" }").seconds();
      }
      Benchmarks.print(
          "A log of 10 million rows: %.1f s; of 100 million: %.1f s, %.2f times",
          seconds[0], seconds[1], seconds[1] / seconds[0]);
    } finally {
      Location.of(folder.toString()).delete();
    }
  }

  static void replications() throws Exception {
    String job =
        "problem.model = rbm, methods.pathwise { iterations = 10, samples = 50, checkpoints = 1 },"
            + " replications = ";
    Timed few = command("1g", job + 10_000);
    Timed many = command("1g", job + 100_000);
    Benchmarks.print(
        "10,000 replications: %.1f s; 100,000: %.1f s, %.2f times, in %d files, with a page of %.1f"
            + " MB",
        few.seconds(),
        many.seconds(),
        many.seconds() / few.seconds(),
        many.files(),
        many.pageBytes() / 1e6);
  }

  static void overheads() throws Exception {
    String job =
        "problem { model = rbm, steps = 1 }, methods.pathwise { samples = 16384, checkpoints = 1,"
            + " step.size = 0.1 }\n";
    for (int tasks : new int[] {2, 64}) {
      Timed run =
          command(
              "1g",
              job
                  + "replications = 1, parallelism = samples, methods.pathwise.iterations = 300,"
                  + " partitions = "
                  + tasks);
      Benchmarks.print(
          "samples, %d tasks: %.0f ms an iteration",
          tasks, run.finals().get(0).number("seconds") / 0.3);
    }
    job += "methods.pathwise.iterations = 0, replications = 5000, partitions = ";
    Benchmarks.print(
        "replications: %.1f ms a chunk",
        (command("1g", job + 5000).seconds() - command("1g", job + 2).seconds()) / 5);
  }
}
