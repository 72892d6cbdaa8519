package dev.monro.bench;

import dev.monro.random.StreamAddress;
import dev.monro.stats.Sample;
import dev.monro.testing.FrontCases;
import dev.monro.testing.Fronts;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The true hypervolume of the reported front, beside that of Optuna's samplers at the same budget.
 */
public final class TradeOffs {
  private static final int SEARCHES = 3;

  /**
   * TPE's own time grows as the square of its trials, so beyond these it gets means of several
   * seeds.
   */
  private static final int MOST_TPE_TRIALS = 400;

  private TradeOffs() {}

  public static void compare() {
    FrontCases.all().parallelStream()
        .map(
            own -> {
              Sample ours =
                  new Sample(
                      IntStream.range(0, 2 * SEARCHES + 1)
                          .mapToDouble(seed -> Fronts.hypervolume(own, Fronts.solve(own, seed))));
              double genetic = Math.max(rival(own, "nsga-ii", 1), rival(own, "nsga-ii", 4));
              double parzen = rival(own, "tpe", (own.budget() - 1) / MOST_TPE_TRIALS + 1);
              return String.format(
                  Locale.ROOT,
                  "| %s | %,d | %.3f | %.3f | %.3f |",
                  own.name(),
                  own.budget(),
                  ours.quantile(0.5) / genetic,
                  ours.quantile(0.5) / parzen,
                  ours.quantile(0) / Math.max(genetic, parzen));
            })
        .forEachOrdered(line -> Benchmarks.print("%s", line));
  }

  /** Each trial is the mean of the same few seeds. */
  private static double rival(FrontCases.FrontCase own, String sampler, int samples) {
    try {
      return new Sample(
              RivalOptimizers.optuna(
                      sampler,
                      own.parameters(),
                      own.objectives().size(),
                      own.budget() / samples,
                      SEARCHES,
                      (point, seed) -> {
                        List<Map<String, Double>> all =
                            IntStream.range(0, samples)
                                .mapToObj(
                                    k ->
                                        own.model()
                                            .observe(point, StreamAddress.of(seed).child(k).open()))
                                .toList();
                        return own.objectives().stream()
                            .mapToDouble(
                                name ->
                                    all.stream()
                                        .mapToDouble(outputs -> outputs.get(name))
                                        .average()
                                        .orElseThrow())
                            .toArray();
                      })
                  .stream()
                  .mapToDouble(best -> Fronts.hypervolume(own, List.of(best))))
          .quantile(0.5);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
