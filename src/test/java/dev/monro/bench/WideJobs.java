package dev.monro.bench;

import dev.monro.api.Monro;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.report.Report;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.stats.Sample;
import dev.monro.testing.Cli;
import dev.monro.testing.FreshCases;
import dev.monro.testing.Spawned;
import dev.monro.testing.Suite;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.FileUtils;

/** Searches on many cores, and decisions for many keys. */
final class WideJobs {
  private static final double MEAN_SECONDS = 0.1;

  private WideJobs() {}

  /** A bowl whose observations sleep for a lognormal time with a coefficient of variation of 1. */
  public record Sleeper() implements Simulation {
    private static final LongAdder BUSY = new LongAdder();
    private static final LongAccumulator FIRST = new LongAccumulator(Math::min, Long.MAX_VALUE);
    private static final LongAccumulator LAST = new LongAccumulator(Math::max, Long.MIN_VALUE);

    @Override
    public double observe(double[] x, RandomStream random) {
      long begun = System.nanoTime();
      long nanos =
          (long)
              (1e9
                  * MEAN_SECONDS
                  * Math.exp(Math.sqrt(Math.log(2)) * Suite.own(x, random).nextGaussian())
                  / Math.sqrt(2));
      LockSupport.parkNanos(nanos);
      BUSY.add(nanos);
      FIRST.accumulate(begun);
      LAST.accumulate(begun + nanos);
      return Arrays.stream(x).map(value -> Math.pow(value - 3 + random.nextGaussian(), 2)).sum();
    }
  }

  static void concurrency() throws IOException {
    Path folder = Files.createTempDirectory("monro");
    for (int[] own : new int[][] {{32, 1000}, {32, 1000}, {32, 3000}, {128, 4000}}) {
      Path job =
          Cli.write(
              folder.resolve("job.conf"),
              "problem { model = \""
                  + Sleeper.class.getName()
                  + "\"\n"
                  + IntStream.range(0, 4)
                      .mapToObj(i -> "parameters.x" + i + " { start = 8, lower = 0, upper = 10 }\n")
                      .collect(Collectors.joining())
                  + "}\nbudget = "
                  + own[1]
                  + ", concurrency = "
                  + own[0]);
      Cli.run(
              "run",
              job,
              "--out",
              folder.resolve("out"),
              "--overwrite",
              "--master",
              "local[" + own[0] + "]")
          .succeeded();
      Benchmarks.print(
          "%d slots, a budget of %,d: %.0f%% busy",
          own[0],
          own[1],
          100.0
              * (double) Sleeper.BUSY.sumThenReset()
              / own[0]
              / (double) (Sleeper.LAST.getThenReset() - Sleeper.FIRST.getThenReset()));
    }
    FileUtils.deleteDirectory(folder.toFile());
    for (int[] own : new int[][] {{32, 1000}, {32, 3000}, {128, 4000}}) {
      List<double[]> shares =
          FreshCases.cases().parallelStream()
              .map(
                  problem ->
                      new double[] {
                        left(problem, "budget = " + own[1] + ", concurrency = " + own[0]),
                        left(problem, "budget = " + own[1] / 2)
                      })
              .toList();
      Benchmarks.print(
          "%d in flight, a budget of %,d: the median problem has %.2g%% of its gap left, and %.2g%%"
              + " with half the budget; the geometric mean of the ratios is %.2f, and the worst"
              + " %.1f",
          own[0],
          own[1],
          100 * new Sample(shares.stream().mapToDouble(pair -> pair[0])).quantile(0.5),
          100 * new Sample(shares.stream().mapToDouble(pair -> pair[1])).quantile(0.5),
          Math.exp(
              shares.stream().mapToDouble(pair -> Math.log(ratio(pair))).average().orElseThrow()),
          shares.stream().mapToDouble(WideJobs::ratio).max().orElseThrow());
    }
  }

  /** Shares under a thousandth count as ties. */
  private static double ratio(double[] pair) {
    return (pair[0] + 0.001) / (pair[1] + 0.001);
  }

  private static double left(Suite.Case problem, String job) {
    return new Sample(
            IntStream.range(0, 5)
                .mapToDouble(
                    seed ->
                        problem.left(
                            Trial.of(
                                    problem.problem(),
                                    job + ", keep-observations = false, seed = " + seed)
                                .numbers(ResultTable.PARAMETERS, "value"))))
        .quantile(0.5);
  }

  /** The best stock is the mean demand times log 4, at a cost of that less three times the mean. */
  static void newsvendors() throws Exception {
    Path folder = Files.createTempDirectory("monro");
    Cli.write(
        folder.resolve("stock.py"),
"""
import random
def simulate(stock, demand, seed):
    return stock - 4 * min(stock, random.expovariate(1 / demand))
""");
    Cli.write(
        folder.resolve("items.csv"),
        IntStream.range(0, 10_000)
            .mapToObj(
                k ->
                    k
                        + ","
                        + (10 + k % 90)
                        + ","
                        + (5 + k % 90 / 2)
                        + ","
                        + (40 + 4 * (k % 90))
                        + "\n")
            .collect(Collectors.joining("", "item,demand,today,shelf\n", "")));
    String problem =
        "budget = 200, problem { model = command, function = \"stock.py:simulate\","
            + " parameters.stock.lower = 0 }\n";
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            problem
                + "for-each { table = items.csv, key = item, set.problem.parameters.stock { start ="
                + " today, upper = shelf } }");
    double seconds =
        Benchmarks.seconds(
            () ->
                Spawned.run(Map.of(), "scripts/monro", "run", job, "--out", folder.resolve("out"))
                    .succeeded());
    List<ResultRow> rows = Cli.result(folder.resolve("out")).rows(ResultTable.DECISIONS);
    DoubleBinaryOperator cost = (stock, demand) -> stock + 4 * demand * Math.expm1(-stock / demand);
    ToDoubleFunction<ResultRow> demand = row -> 10 + row.number("item") % 90;
    ToDoubleFunction<ResultRow> truth =
        row -> cost.applyAsDouble(row.number("stock"), demand.applyAsDouble(row));
    Sample regrets =
        new Sample(
            rows.stream()
                .mapToDouble(
                    row -> truth.applyAsDouble(row) / demand.applyAsDouble(row) - Math.log(4) + 3));
    Sample alone =
        new Sample(
            IntStream.range(0, 2000)
                .parallel()
                .mapToDouble(
                    seed ->
                        cost.applyAsDouble(
                                Monro.optimize(
                                        (x, random) ->
                                            x[0] - 4 * Math.min(x[0], random.nextExponential()),
                                        Goal.MINIMIZE,
                                        List.of(Parameter.of("stock", 0.5, 0, 4)),
                                        200,
                                        seed)
                                    .point()[0],
                                1)
                            - Math.log(4)
                            + 3));
    Benchmarks.print(
        "10,000 keys: %.0f s. Regret in mean demands: median %.4f, worst %.2f; of lone searches"
            + " %.4f. Intervals cover in %.1f%%.",
        seconds,
        regrets.quantile(0.5),
        regrets.quantile(1),
        alone.quantile(0.5),
        (double)
                rows.stream()
                    .filter(
                        row ->
                            row.number("score_low") <= truth.applyAsDouble(row)
                                && truth.applyAsDouble(row) <= row.number("score_high"))
                    .count()
            / 100);
    Benchmarks.print(
        "The total gain is %,.0f. %s",
        rows.stream()
            .mapToDouble(
                row ->
                    cost.applyAsDouble(
                            Math.floor(demand.applyAsDouble(row) / 2), demand.applyAsDouble(row))
                        - truth.applyAsDouble(row))
            .sum(),
        Report.write(Cli.result(folder.resolve("out"))).answers().get(1));
    FileUtils.deleteDirectory(folder.toFile());
  }

  static void keys() throws Exception {
    Path folder = Files.createTempDirectory("monro");
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "budget = 20, methods.trust-region {}, problem { model = rbm, steps = 1 }, for-each {"
                + " table = items.csv, key = item, set.problem.drift-cost = price }");
    for (int count : new int[] {20_000, 200_000}) {
      Cli.write(
          folder.resolve("items.csv"),
          IntStream.range(0, count)
              .mapToObj(k -> k + "," + (1 + k % 90) / 100.0 + "\n")
              .collect(Collectors.joining("", "item,price\n", "")));
      Benchmarks.print(
          "%,d keys in 1 GiB: %.0f s",
          count,
          Benchmarks.seconds(
              () ->
                  Spawned.run(
                          Map.of("MONRO_MEMORY", "1g"),
                          "scripts/monro",
                          "run",
                          job,
                          "--out",
                          folder.resolve("out"),
                          "--overwrite")
                      .succeeded()));
    }
    FileUtils.deleteDirectory(folder.toFile());
  }
}
