package dev.monro.bench;

import dev.monro.math.Moments;
import dev.monro.math.StandardNormal;
import dev.monro.testing.Cli;
import dev.monro.testing.KnownProcess;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Whether policies from logs, and their intervals, hold on the models that made the logs. */
final class Logs {
  private static final int LOGS = 200;
  private static final double EXPLORATION = 0.1;

  private Logs() {}

  static void coverage() throws IOException {
    Benchmarks.print(
        "| model | rows | covered | width | bias | worse | true gain | plug-in's | plug-in worse |"
            + " plug-in covered | gain covered |");
    for (int rows : new int[] {400, 20_000}) {
      for (KnownProcess process :
          List.of(
              KnownProcess.machine(6),
              KnownProcess.machine(3),
              KnownProcess.shop(2),
              KnownProcess.shop(4),
              KnownProcess.random(1, false),
              KnownProcess.random(2, false),
              KnownProcess.random(1, true))) {
        study(process, rows);
      }
    }
  }

  private static void study(KnownProcess process, int rows) throws IOException {
    Path file = Files.createTempFile("monro", ".csv");
    double behaviour = process.value(process.habit(), EXPLORATION);
    Moments all = Moments.of(0, new double[10][0]);
    for (int seed = 0; seed < LOGS; seed++) {
      Trial trial = Trial.of(process.job(Cli.write(file, process.log(rows, EXPLORATION, seed))));
      double truth = process.value(trial, "cautious");
      double plugIn = process.value(trial, "exact");
      double error = trial.median("score", "method", "cautious") - truth;
      all =
          all.merge(
              Moments.single(
                  covers(trial, "cautious", "score", truth),
                  trial.median("score_high", "method", "cautious")
                      - trial.median("score_low", "method", "cautious"),
                  error,
                  truth < behaviour ? 1 : 0,
                  truth - behaviour,
                  plugIn - behaviour,
                  plugIn < behaviour ? 1 : 0,
                  covers(trial, "exact", "score", plugIn),
                  covers(trial, "cautious", "improvement", truth - behaviour),
                  plugIn));
    }
    Files.delete(file);
    double spread = Math.sqrt(all.variance(2));
    Benchmarks.print(
        "| %s | %d | %.1f%% | %.2f | %+.2f | %.1f%% | %.1f%% | %.1f%% | %.1f%% | %.1f%% | %.1f%% |",
        process.name(),
        rows,
        100 * all.mean(0),
        all.mean(1) / (2 * StandardNormal.QUANTILE_95 * spread),
        all.mean(2) / spread,
        100 * all.mean(3),
        100 * all.mean(4) / all.mean(9),
        100 * all.mean(5) / all.mean(9),
        100 * all.mean(6),
        100 * all.mean(7),
        100 * all.mean(8));
  }

  private static double covers(Trial trial, String method, String column, double truth) {
    return trial.median(column + "_low", "method", method) <= truth
            && truth <= trial.median(column + "_high", "method", method)
        ? 1
        : 0;
  }
}
