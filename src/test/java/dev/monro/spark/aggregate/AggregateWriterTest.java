package dev.monro.spark.aggregate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.RowBatch;
import dev.monro.spark.SessionProvider;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.rank.Percentile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AggregateWriterTest {
  @TempDir Path folder;

  /** Publishes the given final scores of three methods as a result. */
  private Result aggregate(
      String master, int replications, IntToDoubleFunction first, IntToDoubleFunction second) {
    Plan plan =
        Planner.parse(
            "problem.model = rbm\nreplications = "
                + replications
                + "\nmethods { a {}, b {}, once.replications = 1 }",
            null);
    try (SessionProvider sessions = SessionProvider.start(master, List.of());
        ResultWriter writer =
            ResultWriter.open(
                Location.of(folder.resolve(master).toString()),
                plan.manifest(Map.of("monro", "1"), ""),
                ResultWriter.Mode.NEW)) {
      List<IntToDoubleFunction> scores = List.of(first, second, k -> 100);
      for (int method = 0; method < 3; method++) {
        RowBatch.Builder rows = new RowBatch.Builder();
        int count = plan.lines().get(method).replications();
        for (int k = 0; k < count; k++) {
          rows.rowsOf(k).add(ResultTable.FINALS, "ok", scores.get(method).applyAsDouble(k));
          rows.rowsOf(k).add(ResultTable.TRACE, 7, k, 0.0, scores.get(method).applyAsDouble(k));
        }
        writer.journal().add(rows.build(method, 0, count, 0, 0));
      }
      DistributedStatistics.aggregate(sessions::session, plan.lines(), writer.stage());
      return writer.publish();
    }
  }

  @Test
  void comparisonsArePairedAndAdjustedForTheirNumber() {
    Result result = aggregate("local[2]", 5, k -> 10 * (k + 1), k -> 11 * (k + 1));
    List<ResultRow> summary = result.rows(ResultTable.SUMMARY);
    assertThat(summary).extracting(row -> row.text("versus")).containsExactly("b", "a", "a");
    // Student's quantile for 4 degrees of freedom at 1 - 0.025 / 3.
    assertThat(summary.get(1).number("difference_high"))
        .isCloseTo(3 + 3.960786 * Math.sqrt(0.5), within(1e-4));
    assertThat(summary.get(2).number("difference_low"))
        .isCloseTo(70 - 3.960786 * Math.sqrt(50), within(1e-4));
    assertThat(result.rows(ResultTable.PERCENTILES).get(0).number("p10"))
        .isCloseTo(14, within(1e-12));
  }

  @Test
  void manyReplicationsGiveTheSameBitsOnAnyPartitioning() {
    IntToDoubleFunction noisy = k -> StreamAddress.of(k).open().nextExponential();
    Result one = aggregate("local[1]", 3001, noisy, k -> k % 3);
    assertThat(Cli.content(aggregate("local[5]", 3001, noisy, k -> k % 3)))
        .isEqualTo(Cli.content(one));
    double[] values = Vectors.of(3001, noisy);
    ResultRow row = one.rows(ResultTable.PERCENTILES).get(0);
    for (int percent = 10; percent < 100; percent += 10) {
      assertThat(row.number("p" + percent))
          .isCloseTo(
              new Percentile()
                  .withEstimationType(Percentile.EstimationType.R_7)
                  .evaluate(values, percent),
              within(1e-12));
    }
    assertThat(row.number("std_error"))
        .isCloseTo(Math.sqrt(StatUtils.variance(values) / 3001), within(1e-14));
    assertThat(row.number("budget")).isEqualTo(3000);
  }
}
