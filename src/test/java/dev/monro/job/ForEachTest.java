package dev.monro.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.api.Results;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.spark.SessionProvider;
import dev.monro.stats.Sample;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A decision for every key. */
class ForEachTest {
  /** With exponential demand, the best stock is the mean times the log of the price. */
  private static final String MODEL =
      """
      import os, random, time
      def simulate(stock, demand, seed, price=4, store=None):
          assert store == "007" and demand > 0, "no such demand"
          with open("calls.txt", "a") as calls: print(os.getpid(), demand, file=calls)
          while os.path.exists("hold") and len(set(open("calls.txt"))) > 12: time.sleep(0.05)
          return stock - price * min(stock, random.expovariate(1 / demand))
      """;

  private static final String JOB =
      """
      budget = 100
      for-each { table = items.csv, key = [store, item], set { "problem.parameters.stock.upper" = shelf } }
      problem { model = command, function = "model.py:simulate", parameters.stock { start = 0, lower = 0 } }
      """;

  @TempDir Path folder;

  private Path job(IntStream items, String more) {
    Cli.write(folder.resolve("model.py"), MODEL);
    Cli.write(
        folder.resolve("items.csv"),
        items
            .mapToObj(k -> "007," + k + "," + 10 * k + "," + 40 * k + "\n")
            .collect(Collectors.joining("", "store,item,demand,shelf\n", more)));
    return Cli.write(folder.resolve("job.conf"), JOB);
  }

  private List<ResultRow> decisions(String out) {
    return Cli.result(folder.resolve(out)).rows(ResultTable.DECISIONS);
  }

  @Test
  void eachKeyHasItsOwnAnswerWhateverTheOthersAndAfterAStop() throws Exception {
    Path job = job(IntStream.rangeClosed(1, 30), "007,31,-1,5\n");
    assertThat(
            Cli.run("run", job, "--out", folder.resolve("all"), "--master", "local[2]")
                .ended(3)
                .out())
        .contains("30 of 31 keys", "Added up", "no such demand");
    assertThat(
            Files.readAllLines(folder.resolve("calls.txt")).stream()
                .map(line -> line.split(" ", -1)[0])
                .distinct())
        .hasSizeLessThanOrEqualTo(2);
    List<ResultRow> all = decisions("all");
    assertThat(all)
        .extracting(row -> row.get("item"))
        .containsExactlyElementsOf(LongStream.rangeClosed(1, 31).boxed().toList());
    assertThat(all.get(30).text("status")).isEqualTo("failed");
    assertThat(
            new Sample(
                    all.stream()
                        .limit(30)
                        .mapToDouble(row -> row.number("stock") / 10 / row.number("item")))
                .quantile(0.5))
        .isCloseTo(Math.log(4), within(0.3));
    assertThat(Files.readString(folder.resolve("all/recommended.csv")))
        .contains("store,item,stock,score,", "007,30,");

    Files.delete(folder.resolve("calls.txt"));
    Cli.write(folder.resolve("hold"), "");
    job(IntStream.range(0, 20).map(k -> 25 - k), "");
    Thread runner =
        new Thread(
            () -> Cli.run("run", job, "--out", folder.resolve("some"), "--master", "local[1]"));
    runner.start();
    while (runner.isAlive()
        && (!Files.exists(folder.resolve("calls.txt"))
            || Set.copyOf(Files.readAllLines(folder.resolve("calls.txt"))).size() <= 12)) {
      Thread.sleep(50);
    }
    runner.interrupt();
    runner.join();
    Files.delete(folder.resolve("hold"));
    assertThat(Cli.run("run", job, "--out", folder.resolve("some"), "--resume").succeeded().err())
        .containsPattern("Resuming: \\d+ of 20 keys");
    assertThat(decisions("some").toString()).isEqualTo(all.subList(5, 25).toString());
  }

  @Test
  void aMistakeInTheKeysIsNamedWithItsLine() {
    Cli.run("check", job(IntStream.of(1, 2, 1), ""))
        .refused("items.csv:4", "store=007, item=1", "items.csv:2");
    Cli.run("check", job(IntStream.of(1), ",2,1,1\n")).refused("items.csv:3", "\"store\" is empty");
    Cli.run("check", job(IntStream.of(1), ""), "--set", "for-each.key=itme")
        .refused("for-each.key", "nearest is \"item\"");
    Cli.run("check", job(IntStream.of(1), "").resolveSibling("job.conf"), "--set", "time-limit=1h")
        .refused("cannot be used with for-each");
  }

  @Test
  void aHistoryAndItsShiftsAreSplitIntoEachStoresOwnJob() {
    BiFunction<String, Integer, String> history =
        (store, size) ->
            IntStream.range(0, 80)
                .mapToObj(
                    k ->
                        String.format(
                            Locale.ROOT,
                            "%s2025-03-%02d %02d:00,%d\n",
                            store,
                            1 + k / 8,
                            9 + k % 8,
                            size + k * 7 % 5))
                .collect(Collectors.joining());
    Cli.write(
        folder.resolve("history.csv"),
        "store,time,calls\n"
            + history.apply("north,", 4)
            + history.apply("south,", 12)
            + history.apply("Total,", 16));
    Cli.write(
        folder.resolve("shifts.csv"),
"""
store,shift,start,end,cost
north,day,09:00,17:00,8
south,day,09:00,17:00,9
south,early,09:00,13:00,5
""");
    String problem =
        "problem { model = capacity, history = history.csv, shifts = shifts.csv, rate = 2 }\n";
    Cli.run(
            "run",
            Cli.write(folder.resolve("job.conf"), problem + "for-each.key = store"),
            "--out",
            folder.resolve("out"))
        .succeeded();
    assertThat(decisions("out"))
        .extracting(row -> row.text("store"))
        .containsExactly("north", "south");
    ResultRow south = decisions("out").get(1);
    assertThat(decisions("out").get(0).get("early")).isNull();

    Cli.write(folder.resolve("history.csv"), "time,calls\n" + history.apply("", 12));
    Cli.write(
        folder.resolve("shifts.csv"),
        "shift,start,end,cost\nday,09:00,17:00,9\nearly,09:00,13:00,5\n");
    Trial alone =
        Trial.ofFile(
            Cli.write(folder.resolve("job.conf"), problem + "seed = " + south.text("seed"))
                .toString());
    assertThat(alone.numbers(ResultTable.PARAMETERS, "value"))
        .containsExactly(south.number("day"), south.number("early"));
    assertThat(alone.numbers(ResultTable.RECOMMENDED, "score"))
        .containsExactly(south.number("score"));
  }

  /** Staying earns 1 or 3 a step, and moving 2. */
  @Test
  void aFrameGivesAPolicyForEachPlant() {
    try (SessionProvider sessions = SessionProvider.start("local[2]", List.of())) {
      SparkSession spark = sessions.session();
      Dataset<Row> moves =
          spark
              .sql(
                  "select * from values (1, 'a', 'stay', 'a', 1), (1, 'a', 'move', 'a', 2), (2,"
                      + " 'a', 'stay', 'a', 3), (2, 'a', 'move', 'a', 2) as t(plant, state, action,"
                      + " next_state, reward)")
              .withColumn("probability", org.apache.spark.sql.functions.lit(1));
      Path job =
          Cli.write(
              folder.resolve("job.conf"),
              "for-each.key = plant, problem { model = table, file = \"table:moves\", discount ="
                  + " 0.5 }");
      Results results =
          Results.run(
              spark, job.toString(), Map.of("moves", moves), folder.resolve("out").toString());
      assertThat(
              results
                  .table("decisions")
                  .join(results.table("policy"), "scenario")
                  .orderBy("plant")
                  .selectExpr("concat(plant, action, round(score))")
                  .collectAsList())
          .hasToString("[[1move4.0], [2stay6.0]]");
    }
  }
}
