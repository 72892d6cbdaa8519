package dev.monro.bench;

import dev.monro.math.StandardNormal;
import dev.monro.stats.Sample;
import dev.monro.testing.BlindLogs;
import dev.monro.testing.KnownProcess;
import dev.monro.testing.LogFamily;
import dev.monro.testing.LogStudy;
import dev.monro.testing.SparseLogs;
import dev.monro.testing.UnseenLogs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whether policies from logs, and their intervals, hold on the models that made the logs. */
public final class Logs {
  private static final double EXPLORATION = 0.1;

  private Logs() {}

  public static List<LogFamily> families() {
    List<LogFamily> all =
        new ArrayList<>(
            List.of(
                SparseLogs.of(200, 4, 4, true, 0, 0),
                SparseLogs.of(50, 4, 10, false, 0, 0),
                SparseLogs.of(500, 10, 1, true, 0, 0.6),
                SparseLogs.of(1000, 25, 0.3, true, 1, 0.5),
                SparseLogs.of(200, 5, 10, true, 1, 0),
                SparseLogs.of(50, 4, 10, false, 0.5, 0),
                SparseLogs.of(300, 8, 3, false, 0.5, 0.5),
                SparseLogs.of(1000, 4, 8, false, 1, 0),
                SparseLogs.of(50, 4, 100, false, 0.3, 0),
                SparseLogs.of(100, 5, 100, true, 1, 0.3)));
    for (int rows : new int[] {400, 20_000}) {
      Stream.of(
              KnownProcess.machine(6),
              KnownProcess.machine(3),
              KnownProcess.shop(2),
              KnownProcess.shop(4),
              KnownProcess.random(1, false),
              KnownProcess.random(2, false),
              KnownProcess.random(1, true))
          .forEach(process -> all.add(process.logs(rows, EXPLORATION)));
    }
    all.addAll(BlindLogs.all());
    all.addAll(BlindLogs.dense());
    all.addAll(UnseenLogs.all());
    return all;
  }

  static void coverage() throws IOException {
    Benchmarks.print(
        "| family | scored | covered | as listed | width | bias | gain covered | gain claimed |"
            + " worse | share of the gain: median | worst |%n|%s",
        " --- |".repeat(11));
    for (LogFamily family : families()) {
      study(family, 200, "cautious");
    }
  }

  public static void study(LogFamily family, int logs, String method) throws IOException {
    Path folder = Files.createTempDirectory("monro");
    List<LogStudy> all =
        IntStream.range(0, logs)
            .parallel()
            .mapToObj(seed -> LogStudy.of(family, seed, method, folder))
            .toList();
    Files.delete(folder);
    List<LogStudy> scored = all.stream().filter(log -> !Double.isNaN(log.number("score"))).toList();
    double behaviour = family.value(Map.of());
    double attainable = family.optimum() - behaviour;
    double rounding = 1e-6 * Math.abs(behaviour);
    Sample errors =
        new Sample(scored.stream().mapToDouble(log -> log.number("score") - log.truth()));
    double spread = errors.estimate().standardError() * Math.sqrt(scored.size());
    Sample shares =
        new Sample(
            all.stream()
                .mapToDouble(
                    log ->
                        attainable < rounding ? 0 : 100 * (log.truth() - behaviour) / attainable));
    Benchmarks.print(
        "| %s | %.1f%% | %.1f%% | %.1f%% | %.2f | %+.2f | %.1f%% | %.1f%% | %.1f%% | %.0f%% |"
            + " %.0f%% |",
        family.name(),
        100.0 * scored.size() / logs,
        share(scored, log -> log.covers("score", log.truth())),
        share(scored, log -> log.covers("score", log.truthAsListed())),
        new Sample(
                    scored.stream()
                        .mapToDouble(log -> log.number("score_high") - log.number("score_low")))
                .mean()
            / (2 * StandardNormal.QUANTILE_95 * spread),
        errors.mean() / spread,
        share(
            scored,
            log ->
                log.covers("improvement", log.truth() - behaviour)
                    || (log.number("improvement") == 0
                        && Math.abs(log.truth() - behaviour) < rounding)),
        share(all, log -> log.number("improvement_low") > 0),
        share(all, log -> log.truth() < behaviour - rounding),
        shares.quantile(0.5),
        shares.quantile(0));
  }

  private static double share(List<LogStudy> logs, Predicate<LogStudy> counted) {
    return 100.0 * (double) logs.stream().filter(counted).count() / logs.size();
  }
}
