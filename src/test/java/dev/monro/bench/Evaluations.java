package dev.monro.bench;

import dev.monro.evaluate.ApproximationSettings;
import dev.monro.evaluate.FitterSettings;
import dev.monro.evaluate.RatioFd;
import dev.monro.evaluate.ValueFunction;
import dev.monro.evaluate.ValueProblem;
import dev.monro.method.Cluster;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.Variant;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Trial;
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
                problem, new RunContext(StreamAddress.of(1), Cluster.LOCAL, Long.MAX_VALUE, 2001));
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
}
