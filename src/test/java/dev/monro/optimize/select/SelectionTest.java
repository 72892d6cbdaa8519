package dev.monro.optimize.select;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.job.Planner;
import dev.monro.model.Goal;
import dev.monro.model.MultiOutputSimulation;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.Candidates;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.FlowLineChain;
import dev.monro.testing.SelectionCase;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SelectionTest {
  @TempDir Path folder;

  /**
   * Prices 1 to 30 earn x - x^2 / 40, which peaks at 20, and are late x times in 100. Above 27 the
   * simulator fails.
   */
  public record Shop() implements MultiOutputSimulation {
    @Override
    public Map<String, Double> observe(double[] x, RandomStream random) {
      RandomStream own = StreamAddress.of(random.nextLong()).child((long) x[0]).open();
      return Map.of(
          "profit",
          x[0] > 27
              ? Double.NaN
              : x[0] - x[0] * x[0] / 40 + random.nextGaussian() + 0.3 * own.nextGaussian(),
          "late",
          own.nextDouble() < x[0] / 100 ? 1.0 : 0.0);
    }
  }

  private static String shop(String problem, String rest) {
    return "problem { model = \""
        + Shop.class.getName()
        + "\", goal = maximize, objective = profit, parameters.price { lower = 1, upper = 30,"
        + " integer = true }\n"
        + problem
        + " }\n"
        + rest;
  }

  private static double pick(Trial trial) {
    return trial.numbers(ResultTable.PARAMETERS, "value")[0];
  }

  /** At a true rate of 95%, fewer than 32 of 40 has a chance of 0.01%. */
  @Test
  void theBestIsPickedInEveryHardCase() {
    assertThat(SelectionCase.all())
        .filteredOn(hard -> hard.size() == 10)
        .allSatisfy(
            hard -> assertThat(hard.run(40).mean(0)).as(hard.name()).isGreaterThanOrEqualTo(0.8));
  }

  @Test
  void everyCandidateHasARowAndFailuresFall() {
    Trial trial = Trial.of(shop("", "methods.select.tolerance = 0.05"));
    assertThat(pick(trial)).isBetween(19.0, 21.0);
    assertThat(trial.first()).containsEntry("status", "ok");
    assertThat(trial.rows(ResultTable.CANDIDATES)).hasSize(30);
    assertThat(trial.numbers(ResultTable.CANDIDATES, "candidate", "state", "failed"))
        .containsExactly(27, 28, 29);
    assertThat(trial.rows(ResultTable.CANDIDATES, "candidate", 0).get(0))
        .containsEntry("state", "beaten")
        .containsEntry("stage", 1L)
        .containsEntry("observations", 10L)
        .satisfies(row -> assertThat((Double) row.get("distance")).isCloseTo(9.025, within(0.6)));
  }

  @Test
  void aBudgetAloneIsSpentAndVouchesForATolerance() {
    Trial trial = Trial.of(shop("", "budget = 3000"));
    assertThat(trial.first()).containsEntry("method", "select");
    assertThat(trial.median("budget")).isBetween(2700.0, 3000.0);
    assertThat(Math.pow(pick(trial) - 20, 2) / 40)
        .isLessThanOrEqualTo(trial.numbers(ResultTable.GAINS, "value", "name", "tolerance")[0]);
    assertThat(trial.rows(ResultTable.CANDIDATES, "candidate", 19).get(0).get("stage")).isNull();
    assertThat(Trial.of(shop("", "budget = 500, methods.select.tolerance = 0.001")).first())
        .containsEntry("status", "unconverged");
  }

  @Test
  void aConstraintOnAMeanHolds() {
    assertThat(
            pick(
                Trial.of(
                    shop("constraints = [\"late <= 0.129\"]", "methods.select.tolerance = 0.5"))))
        .isIn(10.0, 11.0, 12.0);
    assertThat(
            Trial.of(shop("constraints = [\"late >= 0.6\"]", "methods.select.tolerance = 0.5"))
                .first())
        .containsEntry("status", "infeasible");
  }

  /** Takes a fifth of a second to start, and fails where its last parameter is 1. */
  public static final class SlowToStart implements Simulation {
    private static final AtomicBoolean STARTED = new AtomicBoolean();

    @Override
    public double observe(double[] x, RandomStream random) {
      if (!STARTED.getAndSet(true)) {
        LockSupport.parkNanos(200_000_000);
      }
      return x[1] == 1 ? Double.NaN : Math.abs(x[0] - 100) + x[1] + 0.01 * random.nextGaussian();
    }
  }

  private static String grid(int rows, String rest) {
    return """
    problem { model = "%s"
      parameters { a { lower = 1, upper = %d, integer = true }
                       b { lower = 1, upper = 10, integer = true } } }
    methods.select.tolerance = 0.5
    %s
    """
        .formatted(SlowToStart.class.getName(), rows, rest);
  }

  @Test
  void aSlowStartDoesNotUseUpATimeLimitAndAFailingColumnIsNotAllOfAGrid() {
    SlowToStart.STARTED.set(false);
    Trial trial = Trial.of(grid(240, "time-limit = 60s"));
    assertThat(trial.first()).containsEntry("status", "ok");
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value")).containsExactly(100, 2);
  }

  @Test
  void aBudgetOfAFewObservationsEachScreensAllOnExecutors() {
    Path out = folder.resolve("a");
    Cli.run("run", Cli.write(folder.resolve("a.conf"), grid(4, "budget = 150")), "--out", out)
        .succeeded();
    assertThat(Cli.result(out).rows(ResultTable.CANDIDATES)).hasSize(40);
  }

  @Test
  void aWarmStartOnOtherSeedsPaysForNothing() {
    Path job = layouts();
    Cli.write(folder.resolve("old.csv"), "layout,lanes,value\n" + "U,1,6\nL,2,4.5\n".repeat(200));
    Path out = folder.resolve("a");
    Cli.run("run", job, "--out", out, "--set", "budget=40", "--set", "warm-start=old.csv")
        .succeeded();
    assertThat(Cli.result(out).rows(ResultTable.CANDIDATES)).hasSize(5);
  }

  @Test
  void aWarmStartIsUsedWhereTheCandidatesAreWithTheExecutors() {
    Path job = Cli.write(folder.resolve("a.conf"), shop("", "methods.select.tolerance = 0.3"));
    Cli.run("run", job, "--out", folder.resolve("cold"), "--set", "keep-observations=true")
        .succeeded();
    Cli.run(
            "run",
            job,
            "--out",
            folder.resolve("warm"),
            "--set",
            "keep-observations=false",
            "--set",
            "warm-start=cold")
        .succeeded();
    Result cold = Cli.result(folder.resolve("cold"));
    Result warm = Cli.result(folder.resolve("warm"));
    assertThat(warm.rows(ResultTable.CANDIDATES).toString())
        .isEqualTo(cold.rows(ResultTable.CANDIDATES).toString());
    // Only the verdict and the neighbours are paid for: a tenth and a fifteenth of 400.
    assertThat(cold.rows(ResultTable.FINALS).get(0).number("budget")).isGreaterThan(400);
    assertThat(warm.rows(ResultTable.FINALS).get(0).number("budget")).isEqualTo(40 + 26);
  }

  @Test
  void aStartThatBeatsEveryCandidateCarriesNoGuarantee() {
    Path list = Cli.write(folder.resolve("list.csv"), "price\n3\n5\n7\n");
    Path job =
        Cli.write(
            folder.resolve("a.conf"),
            shop("parameters.price.start = 20, candidates = \"" + list + "\"", "budget = 600"));
    assertThat(Cli.run("run", job, "--out", folder.resolve("a")).succeeded().out())
        .contains("Keep the start: price = 20", "price = 7")
        .doesNotContain("confidence, this is");
  }

  @Test
  void aSelectionThatCannotStopOrStartIsRefused() {
    Cli.run("check", Cli.write(folder.resolve("a.conf"), shop("", "methods.select {}")))
        .refused("tolerance", "budget");
    Cli.run(
            "check",
            Cli.write(folder.resolve("a.conf"), shop("", "budget = 50, methods.select {}")))
        .refused("at least 90");
  }

  @Property(tries = 100, seed = "19")
  void aGridHoldsJustTheAllowedPoints(
      @ForAll @IntRange(min = -5, max = 25) int limit,
      @ForAll @IntRange(min = 0, max = 4) int form) {
    List<Parameter> parameters =
        Stream.of("a", "b", "c").map(name -> Parameter.of(name, 0, -3, 6).asInteger()).toList();
    Constraints constraints =
        Constraints.parse(
            List.of(
                List.of(
                            "a + 2 * b - c = ",
                            "a * b + c ^ 2 <= ",
                            "abs(a - b) + max(b, c) >= ",
                            "12 / a + sqrt(c) <= ",
                            "2 ^ a - log(b) * c >= ")
                        .get(form)
                    + limit),
            parameters,
            0.95);
    Candidates grid =
        Grid.of(
                new SimulationProblem((x, random) -> 0, parameters, Goal.MINIMIZE)
                    .with(constraints),
                1000)
            .orElseThrow();
    assertThat(IntStream.range(0, grid.size()).mapToObj(grid::point).toArray(double[][]::new))
        .isDeepEqualTo(
            IntStream.range(0, 1000)
                .mapToObj(k -> new double[] {k / 100 - 3, k / 10 % 10 - 3, k % 10 - 3})
                .filter(constraints::allow)
                .toArray(double[][]::new));
  }

  @Test
  void theFlowLineAgreesWithItsMarkovChain() {
    assertThat(FlowLineChain.throughput(new double[] {6, 7, 7, 12, 8}))
        .isCloseTo(5.7761, within(1e-4));
    assertThat(
            Trial.problem(SimulationProblem.class, "model = flow-line, jobs = 10000")
                .observations(new double[] {6, 7, 7, 12, 8}, StreamAddress.of(1), 400)
                .whole()
                .mean(0))
        .isCloseTo(5.7761, within(0.01));
    Trial trial = Trial.of("problem.model = flow-line, methods.select.tolerance = 0.1");
    assertThat(trial.rows(ResultTable.CANDIDATES)).hasSize(3249);
    assertThat(FlowLineChain.throughput(trial.numbers(ResultTable.PARAMETERS, "value")))
        .isGreaterThan(5.6761);
  }

  private Path layouts() {
    Cli.write(
        folder.resolve("sim.py"),
        """
        import os, random, time
        def simulate(layout, lanes, seed):
            with open("calls", "a") as calls:
                calls.write(".")
            if os.path.exists("slow"):
                time.sleep(0.02)
            return {"U": 5, "L": 4.5, "<b>": 6}[layout] + (lanes - 2) ** 2 + random.Random(f"{seed}{layout}{lanes}").gauss(0, 0.7)
        """);
    Cli.write(folder.resolve("list.csv"), "layout;lanes\nU;1\nU;2\nL;2\nL;3\n<b>;2\n");
    return Cli.write(
        folder.resolve("job.conf"),
        "problem { model = command, function = \"sim.py:simulate\", candidates = list.csv }\n"
            + "methods.best { type = select, tolerance = 0.1 }");
  }

  /** Leaves out also the budget, since a job that keeps its observations repeats one as a check. */
  private static List<String> withoutObservations(Path result) {
    String spent = ", " + Cli.result(result).rows(ResultTable.FINALS).get(0).get("budget") + ",";
    return Cli.content(result).stream()
        .filter(row -> !row.matches("(?s)(OBSERVATIONS|PERCENTILES).*"))
        .map(row -> row.replace(spent, ","))
        .toList();
  }

  @Test
  void aTableGivesTheSameRowsOnTheDriverAndOnExecutorsAndAfterAResume() throws Exception {
    Path job = layouts();
    Path calls = folder.resolve("calls");
    assertThat(
            Cli.run("run", job, "--out", folder.resolve("a"), "--master", "local[1]")
                .succeeded()
                .out())
        .contains("Recommended: layout = L, lanes = 2.", "the best of the 5 candidates")
        .doesNotContain("start");
    assertThat(Files.readString(folder.resolve("a/report.html")))
        .contains("The leading candidates");
    long whole = Files.size(calls);
    Path slow = Cli.write(folder.resolve("slow"), "");
    Object[] command = {
      "run",
      job,
      "--out",
      folder.resolve("b"),
      "--master",
      "local[3]",
      "--set",
      "keep-observations=false",
      "--resume"
    };
    Thread first = new Thread(() -> Cli.run(command));
    first.start();
    while (first.isAlive()
        && Location.of(folder + "/b/_work").list().stream()
            .filter(entry -> entry.name().startsWith("scratch"))
            .flatMap(entry -> entry.resolve("0-0").list().stream())
            .noneMatch(stage -> stage.resolve("_whole").exists())) {
      Thread.sleep(20);
    }
    first.interrupt();
    first.join();
    Files.delete(slow);
    Files.delete(calls);
    assertThat(Cli.run(command).succeeded().err()).contains("Resuming the selection");
    assertThat(Files.size(calls)).isLessThan(whole);
    assertThat(withoutObservations(folder.resolve("b")))
        .isEqualTo(withoutObservations(folder.resolve("a")));
  }

  @Test
  void aLargerBudgetObservesNothingTwice() throws IOException {
    Path job = layouts();
    Path out = folder.resolve("a");
    Cli.run("run", job, "--out", out, "--set", "budget=100").succeeded();
    Cli.run("run", job, "--out", out, "--set", "budget=300", "--resume").succeeded();
    assertThat(Cli.result(out).rows(ResultTable.OBSERVATIONS))
        .hasSize((int) Files.size(folder.resolve("calls")))
        .hasSizeBetween(200, 300)
        .filteredOn(row -> !row.text("purpose").equals("repeat"))
        .map(row -> row.text("point") + row.text("seed"))
        .doesNotHaveDuplicates();
  }

  @Test
  void aBadRowIsNamed() {
    Path job = layouts();
    Cli.run("check", job, "--set", "problem.parameters={layout {choices=[U,L]}, lanes {lower=1}}")
        .refused("list.csv:6", "not a choice");
    Cli.run("check", job, "--set", "methods.best=null", "--set", "methods.other.type=spsa")
        .refused("type");
  }

  @Test
  void codesStayTextAndATotalIsNoCandidate() {
    Path job = layouts();
    Cli.write(folder.resolve("list.csv"), "sku,on,size\n007,TRUE,1.5\n010,FALSE,2\n");
    assertThat(
            ((SimulationProblem)
                    Planner.load(Location.of(job.toString()), List.of())
                        .scenarios()
                        .get(0)
                        .problem())
                .describe(new double[] {1, 0, 2}))
        .isEqualTo("sku = 010, on = 0, size = 2");
    Cli.write(folder.resolve("list.csv"), "layout,lanes\nU,1\nL,2\nTotal,3\n");
    Cli.run("check", job).refused("total");
  }

  @Test
  void aBudgetVouchesForAboutWhatItWouldTakeToAskFor() {
    Trial asked = Trial.of(shop("", "methods.select.tolerance = 0.2"));
    assertThat(
            Trial.of(shop("", "budget = " + 2 * (int) asked.median("budget")))
                .numbers(ResultTable.GAINS, "value", "name", "tolerance")[0])
        .isLessThan(0.2);
  }
}
