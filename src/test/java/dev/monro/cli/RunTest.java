package dev.monro.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.report.Cells;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RunTest {
  static final String JOB =
      """
      replications = 3
      problem { model = rbm, steps = 3, terminal-cost = -3, lower = -100, upper = 10, start = 1 }
      methods {
        spsa { perturbations = 3, samples = 300, iterations = 2 }
        mcgd { variant = published, samples = 600, branches = 4, iterations = 2 }
        pathwise { samples = 1000, iterations = 1, step { rule = wolfe, size = 2, max = 4 } }
        hjb.nodes = 8
      }
      """;

  @TempDir Path folder;

  public record Noise() implements Simulation {
    @Override
    public double observe(double[] x, RandomStream random) {
      return x[0] + random.nextGaussian();
    }
  }

  /** With five samples, Student's interval is 1.4 times as wide as the normal one. */
  @Test
  void theHeadlineShowsTheStoredInterval() throws IOException {
    Path out = folder.resolve("few");
    Path job =
        Cli.write(
            folder.resolve("few.conf"),
            "scoring-samples = 5, replications = 1, methods.spsa.iterations = 1, problem {"
                + " parameters.x.start = 1, model = \""
                + Noise.class.getName()
                + "\" }");
    Cli.run("run", job, "--out", out).succeeded();
    ResultRow best = Cli.result(out).rows(ResultTable.RECOMMENDED).get(0);
    assertThat(Files.readString(out.resolve("report.html")))
        .contains(
            Cells.brief(Cells.interval(best, "score", "score")).replace("(", "(95% interval "));
  }

  private Cli run(String out, Object... more) {
    return Cli.run(
        Stream.concat(
                Stream.of(
                    "run",
                    Cli.write(folder.resolve("job.conf"), JOB),
                    "--out",
                    folder.resolve(out)),
                Arrays.stream(more))
            .toArray());
  }

  @Test
  void aSweepPrintsEveryAnswer() {
    Path job =
        Cli.write(
            folder.resolve("sweep.conf"),
            "problem { model = admission-queue }, sweep.problem.discount = [0.1, 0.2, 0.3, 0.4,"
                + " 0.5, 0.6, 0.7, 0.8, 0.9, 0.95]");
    assertThat(Cli.run("run", job, "--out", folder.resolve("swept")).succeeded().out().lines())
        .filteredOn(line -> line.matches("With discount=.*Recommended policy: .*in state.*"))
        .hasSize(10);
  }

  @Test
  void everyWayOfSpreadingGivesTheSameBits() {
    assertThat(run("one", "--master", "local[1]").succeeded().out())
        .contains("95% interval", "pathwise", "Results: ");
    run("two", "--master", "local[2]", "--set", "partitions=2").succeeded();
    assertThat(
            run("samples", "--master", "local[2]", "--set", "parallelism=samples", "--verbose")
                .succeeded()
                .err())
        .contains("Spreading samples");
    run("seven", "--master", "local[1]", "--set", "parallelism=samples", "--set", "partitions=7")
        .succeeded();
    for (String other : List.of("two", "samples", "seven")) {
      assertThat(Cli.content(folder.resolve(other)))
          .as(other)
          .isEqualTo(Cli.content(folder.resolve("one")));
    }
  }

  @Test
  void aResultIsReplacedOrExtendedOnlyWhenAsked() {
    run("out", "--set", "replications=2").succeeded();
    List<String> before = Cli.content(folder.resolve("out"));
    Path own = Cli.write(folder.resolve("out/notes.txt"), "mine");
    run("out").refused("--overwrite");
    run("out", "--resume", "--set", "problem.steps=4")
        .refused("problem.steps was \"3\" and is now \"4\"");
    run("out", "--resume", "--set", "replications=1").refused("fewer");
    run("out", "--overwrite", "--set", "problem.steps=0").refused("problem.steps");
    assertThat(Cli.content(folder.resolve("out"))).isEqualTo(before);

    Object seconds =
        Cli.result(folder.resolve("out")).rows(ResultTable.FINALS).get(0).get("seconds");
    assertThat(run("out", "--resume").succeeded().err()).contains("8 of 12");
    assertThat(Cli.result(folder.resolve("out")).rows(ResultTable.FINALS).get(0).get("seconds"))
        .isEqualTo(seconds);
    List<String> extended = Cli.content(folder.resolve("out"));
    run("out", "--overwrite").succeeded();
    assertThat(Cli.content(folder.resolve("out"))).isEqualTo(extended);
    assertThat(own).exists();
    assertThat(folder.resolve("out/_work")).doesNotExist();
  }

  @Test
  void aFolderThatIsNotAResultIsLeftAlone() throws IOException {
    Path own = Cli.write(Files.createDirectory(folder.resolve("mine")).resolve("run.json"), "{}");
    run("mine", "--overwrite").refused("not a Monro result");
    assertThat(own).hasContent("{}");
    Cli.run("sql", own.getParent(), "select 1").refused("not a Monro result");
  }

  @Test
  void aChangedInputIsNotResumed() {
    Path job =
        Cli.write(
            folder.resolve("day.conf"),
            "replications = 1, problem { model = capacity, demand = day.csv }, methods.m.iterations"
                + " = 1");
    Cli.write(folder.resolve("day.csv"), "demand\n5\n6\n");
    Cli.run("run", job, "--out", folder.resolve("out")).succeeded();
    Cli.write(folder.resolve("day.csv"), "demand\n5\n7\n");
    Cli.run("run", job, "--out", folder.resolve("out"), "--resume")
        .refused("\"day.csv\" has changed");
  }

  @Test
  void aChangedJarIsNotResumed() {
    Path jar = Cli.write(folder.resolve("helpers.jar"), "one");
    run("out", "--set", "replications=1", "--jars", jar).succeeded();
    Cli.write(jar, "two");
    run("out", "--resume", "--jars", jar).refused("\"helpers.jar\" has changed");
  }

  @Test
  void aggregatesThatComeInPartsKeepTheOrderOfThePlan() {
    List<Integer> starts = IntStream.range(0, 260).boxed().toList();
    Path job =
        Cli.write(
            folder.resolve("sweep.conf"),
            "replications = 1, problem { model = rbm, steps = 1, sigma = 0 }, methods {"
                + " b.iterations = 0, a.iterations = 0 }, sweep.problem.initial-state = "
                + starts);
    Cli.run("run", job, "--out", folder.resolve("out")).succeeded();
    // Without noise or drift, the cost of one step is the state that it starts from.
    for (ResultTable table : List.of(ResultTable.SUMMARY, ResultTable.PERCENTILES)) {
      assertThat(Cli.result(folder.resolve("out")).rows(table))
          .map(row -> (int) row.number("mean"))
          .isEqualTo(starts.stream().flatMap(start -> Stream.of(start, start)).toList());
    }
  }

  @Test
  void duckDbReadsEveryTableAndAgreesWithTheAggregates() throws Exception {
    run("out", "--set", "replications=12", "--set", "sweep.seed=[1,2]").succeeded();
    try (var duck = DriverManager.getConnection("jdbc:duckdb:");
        var statement = duck.createStatement()) {
      for (ResultTable table : ResultTable.values()) {
        statement.execute(
            "create view "
                + table.label()
                + " as select * from read_parquet('"
                + folder
                + "/out/"
                + table.label()
                + "/*.parquet')  where scenario is not null");
      }
      try (var rows =
          statement.executeQuery(
              """
              select count(*), max(abs(p.mean - t.mean) + abs(p.p30 - t.p30) + abs(p.std_error - t.se)) from percentiles p join
                (select scenario, method, iteration, avg(score) mean, quantile_cont(score, 0.3) p30, stddev(score) / sqrt(count(*)) se from trace group by all) t using (scenario, method, iteration)
              union all select count(*), max(abs(s.median - f.median) + abs(s.ci_high - f.high)) from summary s join
                (select scenario, method, median(score) median, avg(score) + 2.2009851600916 * stddev(score) / sqrt(12) high from finals group by all) f using (scenario, method)
              """)) {
        for (int expected : new int[] {20, 8}) {
          assertThat(rows.next()).isTrue();
          assertThat(rows.getInt(1)).isEqualTo(expected);
          assertThat(rows.getDouble(2)).isLessThan(1e-7);
        }
      }
    }
  }

  @Test
  void sqlAnswersInEachFormatAndChangesNothing() throws IOException {
    Path out = folder.resolve("odd [name] *");
    run("odd [name] *", "--set", "replications=1").succeeded();
    String query = "select count(*) n, '=1+1' text from finals;";
    assertThat(Cli.run("sql", out, query, "--format", "csv").succeeded().out())
        .isEqualTo("n,text\n4,'=1+1\n");
    assertThat(
            new ObjectMapper()
                .readTree(Cli.run("sql", out, query, "--format", "json").succeeded().out())
                .toString())
        .isEqualTo("[{\"n\":4,\"text\":\"=1+1\"}]");
    assertThat(Cli.run("sql", out, "describe summary").succeeded().out()).contains("ci_low");
    Cli.run("sql", out, "select scor from finals").refused("`score`");
    Cli.run("sql", out, "insert overwrite finals select * from finals").refused("SELECT");
  }

  /** An object store in miniature: a scheme of its own, and no renaming. */
  public static final class Store extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("store:///");
    }

    @Override
    public String getScheme() {
      return "store";
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to) {
      throw new UnsupportedOperationException();
    }

    @Override
    public FileStatus getFileStatus(org.apache.hadoop.fs.Path path) throws IOException {
      var status = super.getFileStatus(path);
      return new FileStatus(
          status.getLen(),
          status.isDirectory(),
          1,
          1 << 25,
          status.getModificationTime(),
          status.getPath());
    }
  }

  @Test
  void jobsInputsAndResultsMayLieOnAnyHadoopFileSystem() {
    System.setProperty("spark.hadoop.fs.store.impl", Store.class.getName());
    Cli.run(
            "run",
            "store://" + Path.of("jobs/capacity.conf").toAbsolutePath(),
            "--set",
            "methods.m.iterations=2",
            "--out",
            "store://" + folder.resolve("out"))
        .succeeded();
    assertThat(Cli.result(folder.resolve("out")).rows(ResultTable.FINALS)).hasSize(10);
  }

  @Test
  void inClusterDeployModeAFolderInTheContainerIsRefused() {
    System.setProperty("spark.submit.deployMode", "cluster");
    try {
      Cli.run("run", "jobs/machine.conf").refused("would vanish", "--out");
    } finally {
      System.clearProperty("spark.submit.deployMode");
    }
  }
}
