package dev.monro.bench;

import dev.monro.evaluate.ApproximationSettings;
import dev.monro.evaluate.FitterSettings;
import dev.monro.evaluate.RatioFd;
import dev.monro.evaluate.SamplePath;
import dev.monro.evaluate.ValueFunction;
import dev.monro.evaluate.ValueProblem;
import dev.monro.method.BatchExecutor;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.Variant;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Trial;
import java.io.BufferedWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** How policy evaluation scales with the stored paths and with the size of a log. */
final class Evaluations {
  private Evaluations() {}

  private static double epochSeconds(int stored) {
    ValueProblem problem = Trial.problem(ValueProblem.class, "model = merton");
    Search<ValueFunction> search =
        new RatioFd(
                new FitterSettings(
                    Variant.IMPROVED,
                    new ApproximationSettings(
                        ApproximationSettings.Basis.POLYNOMIAL, 2, 1, stored, 1),
                    200,
                    3),
                0.5)
            .start(
                problem,
                new RunContext(StreamAddress.of(1), BatchExecutor.LOCAL, Long.MAX_VALUE, 2001));
    search.advance();
    System.gc();
    long begun = System.nanoTime();
    for (int epoch = 0; epoch < 2000; epoch++) {
      search.advance();
    }
    return (System.nanoTime() - begun) / 2e12;
  }

  static void windows() {
    Benchmarks.print("warming up: %.0f microseconds an epoch", 1e6 * epochSeconds(1000));
    double before = 0;
    for (int stored = 1000; stored <= 100_000; stored *= 10) {
      double seconds = epochSeconds(stored);
      Benchmarks.print(
          "%,7d paths at first: %.0f microseconds an epoch%s",
          stored,
          1e6 * seconds,
          before == 0 ? "" : String.format(Locale.ROOT, ", %.2f times the last", seconds / before));
      before = seconds;
    }
  }

  static void log() throws Exception {
    ValueProblem problem = Trial.problem(ValueProblem.class, "model = inventory");
    Path file = Files.createTempFile("monro", ".csv");
    try (BufferedWriter out = Files.newBufferedWriter(file)) {
      out.write("path,time,state,reward\n");
      for (int k = 0; k < 4_000_000; k++) {
        SamplePath path = problem.path(StreamAddress.of(1), k);
        for (int time = 0; time < 5; time++) {
          out.write(k + "," + time + "," + path.state(time)[0] + "," + path.rewards()[time] + "\n");
        }
      }
    }
    Scaling.Timed run =
        Scaling.command(
            "600m", "problem { model = paths, discount = 0.9, file = \"" + file + "\" }");
    Benchmarks.print(
        "a log of %d MB in a 600 MB heap: %.0f s, %s rows fitted",
        Files.size(file) >> 20, run.seconds(), run.finals().get(0).text("budget"));
    Files.delete(file);
  }
}
