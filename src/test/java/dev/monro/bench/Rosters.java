package dev.monro.bench;

import dev.monro.result.ResultTable;
import dev.monro.stats.Sample;
import dev.monro.testing.Cli;
import dev.monro.testing.SyntheticDesk;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;

/** Whether a roster's interval and its service target hold, over histories with a known law. */
final class Rosters {
  private static final int HISTORIES = 200;

  private Rosters() {}

  static void coverage() throws IOException {
    study("independent days", new SyntheticDesk(60, 0.12, 0, 1), 60);
    study("a small desk, no service noise", new SyntheticDesk(12, 0.2, 0, 0), 30);
    study("days that resemble the day before (0.5)", new SyntheticDesk(60, 0.12, 0.5, 0), 60);
    study("wild days, and few", new SyntheticDesk(60, 0.3, 0, 0), 20);
    study("wild days, and few, at a small desk", new SyntheticDesk(12, 0.3, 0, 0), 20);
  }

  private static void study(String name, SyntheticDesk desk, int days) throws IOException {
    int[][] future = desk.days(20_000, 0);
    Path folder = Files.createTempDirectory("monro");
    int covered = 0;
    double[] service = new double[HISTORIES];
    for (int seed = 0; seed < HISTORIES; seed++) {
      Path history =
          Cli.write(folder.resolve("days.csv"), SyntheticDesk.table(desk.days(days, seed + 1)));
      for (int target = 0; target < 2; target++) {
        // Without a cost of waiting, the target binds.
        Trial trial =
            Trial.of(
                desk.job(
                    history,
                    target == 0
                        ? ""
                        : "constraints = [\"on_time >= 0.9\"], holding-cost = 0, terminal-cost ="
                            + " 0"));
        double[] people = trial.numbers(ResultTable.PARAMETERS, "value");
        double[] truth = desk.replay(people, future);
        covered +=
            target == 0
                    && trial.median("score_low") <= truth[0]
                    && truth[0] <= trial.median("score_high")
                ? 1
                : 0;
        service[seed] = truth[1];
      }
    }
    Sample shares = new Sample(Arrays.stream(service));
    Benchmarks.print(
        "| %s | %d | %d | %d | %.3f | %.3f |",
        name,
        days,
        covered,
        Arrays.stream(service).filter(share -> share >= 0.89).count(),
        shares.quantile(0.5),
        shares.quantile(0));
  }
}
