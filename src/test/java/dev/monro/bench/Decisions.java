package dev.monro.bench;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.control.DecisionProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.testing.RandomModel;
import dev.monro.testing.Trial;
import java.io.BufferedWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;

/** The sizes that the exact solvers must handle. */
final class Decisions {
  private Decisions() {}

  static void table() throws Exception {
    double[] seconds = new double[2];
    for (int k = 0; k < 2; k++) {
      int states = k == 0 ? 10_000 : 100_000;
      Path file = Files.createTempFile("monro", ".csv");
      RandomStream random = StreamAddress.of(1).open();
      try (BufferedWriter out = Files.newBufferedWriter(file)) {
        out.write("state,action,next_state,probability,reward\n");
        for (int row = 0; row < 100 * states; row++) {
          out.write(
              "s"
                  + row / 100
                  + ",a"
                  + row / 10 % 10
                  + ",s"
                  + random.nextInt(states)
                  + ",0.1,"
                  + random.nextInt(100_000) / 100.0
                  + "\n");
        }
      }
      seconds[k] =
          Scaling.command("2g", "problem { model = table, file = \"" + file + "\" }").seconds();
      Files.delete(file);
    }
    Benchmarks.print(
        "a million rows: %.1f s; ten million: %.1f s, %.1f times, in a 2 GiB heap",
        seconds[0], seconds[1], seconds[1] / seconds[0]);
  }

  /** Returns the least time of three solves. */
  static double solve(DecisionProblem problem, String method) {
    return IntStream.range(0, 3)
        .mapToDouble(
            k -> {
              Trial trial = Trial.of(problem, "methods.m { checkpoints = 1, " + method + " }");
              assertThat(trial.first()).containsEntry("status", "ok");
              return trial.median("seconds");
            })
        .min()
        .orElseThrow();
  }

  static void variance() {
    for (int reach : new int[] {0, 10}) {
      RandomModel model = RandomModel.of(1, 10_000, 4, 8, reach, true);
      double neutral = solve(model.under("criterion = average"), "type = exact");
      double averse =
          solve(model.under("criterion = variance-penalized, risk-aversion = 0.1"), "type = exact");
      Benchmarks.print(
          "10,000 states, successors %s: risk-neutral %.3f s, risk-averse %.3f s, %.0f times",
          reach == 0 ? "at random" : "within 10", neutral, averse, averse / neutral);
    }
  }

  static void mortgage() throws Exception {
    Scaling.Timed run = Scaling.command("2g", Files.readString(Path.of("jobs/refinance.conf")));
    Benchmarks.print(
        "867,000 states in a 2 GiB heap: solved in %.1f s, whole command %.1f s, a page of %.1f MB,"
            + " score %s",
        run.finals().get(0).number("seconds"),
        run.seconds(),
        run.pageBytes() / 1e6,
        run.finals().get(0).text("score"));
  }
}
