package dev.monro.bench;

import dev.monro.experiment.BudgetedRun;
import dev.monro.experiment.FreshSeedJudge;
import dev.monro.experiment.Host;
import dev.monro.experiment.Outcome;
import dev.monro.experiment.RunBudget;
import dev.monro.experiment.StoppingRule;
import dev.monro.experiment.Treatment;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.surrogate.TrustRegion;
import dev.monro.stats.Interval;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Spawned;
import dev.monro.testing.Suite;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** How often a verdict's intervals hold, and how busy a slow simulator keeps the cores. */
final class Verdicts {
  private static final int SEEDS = 1000;

  private Verdicts() {}

  private static double bowl(double[] x) {
    return 1 + (x[0] - 2) * (x[0] - 2) / 4;
  }

  static void coverage() {
    Map<String, Simulation> models = new LinkedHashMap<>();
    models.put("normal", (x, random) -> bowl(x) + Suite.own(x, random).nextGaussian());
    models.put("exponential", (x, random) -> bowl(x) * Suite.own(x, random).nextExponential());
    models.put("lognormal, common", (x, random) -> bowl(x) * Math.exp(random.nextGaussian() - 0.5));
    models.put(
        "win or lose", (x, random) -> Suite.own(x, random).nextDouble() < bowl(x) / 10 ? 10 : 0);
    models.put("win or lose, common", (x, random) -> random.nextDouble() < bowl(x) / 10 ? 10 : 0);
    Benchmarks.print(
        "| observations | budget | score covered | improvement covered | improvement claimed from"
            + " the optimum |%n|%s",
        " --- |".repeat(5));
    models.forEach(
        (name, model) ->
            LongStream.of(200, 2000)
                .forEach(
                    budget -> {
                      DoubleFunction<List<Outcome<double[]>>> from =
                          start ->
                              IntStream.range(0, SEEDS)
                                  .parallel()
                                  .mapToObj(seed -> verdict(model, start, budget, seed))
                                  .toList();
                      List<Outcome<double[]>> found = from.apply(6);
                      Benchmarks.print(
                          "| %s | %d | %.1f%% | %.1f%% | %.1f%% |",
                          name,
                          budget,
                          share(
                              found,
                              own ->
                                  holds(
                                      bowl(own.answer()),
                                      new Interval(
                                          own.score().value(),
                                          own.score().low(),
                                          own.score().high()))),
                          share(
                              found,
                              own ->
                                  holds(
                                      bowl(new double[] {6}) - bowl(own.answer()),
                                      own.improvement())),
                          share(from.apply(2), own -> own.improvement().low() > 0));
                    }));
  }

  /**
   * The search stops at 160 observations, all that a budget of 200 allows it. A larger budget then
   * only lengthens the verdict.
   */
  private static Outcome<double[]> verdict(Simulation model, double start, long budget, long seed) {
    SimulationProblem problem =
        new SimulationProblem(model, List.of(Parameter.of("x", start, -1, 7)), Goal.MINIMIZE);
    TrustRegion method = new TrustRegion(1);
    FreshSeedJudge judge = new FreshSeedJudge(problem, null, false);
    BudgetedRun run =
        judge.start(
            new Treatment<>(
                0,
                "",
                "",
                method,
                new StoppingRule(null, 160L, null, null),
                method.effort(problem),
                seed,
                1,
                new RunBudget(budget, null, false, 1)),
            0,
            Host.LOCAL);
    return judge.judge(run, run.finish(), (table, cells) -> {});
  }

  private static boolean holds(double truth, Interval interval) {
    return interval.low() <= truth && truth <= interval.high();
  }

  private static double share(List<Outcome<double[]>> found, Predicate<Outcome<double[]>> counted) {
    return 100.0 * (double) found.stream().filter(counted).count() / found.size();
  }

  static void utilization() throws Exception {
    Path folder = Files.createTempDirectory("monro");
    Cli.write(
        folder.resolve("model.py"),
        """
        import random, time
        def simulate(x, y, seed):
            begun = time.time()
            time.sleep(0.5)
            with open("times.txt", "a") as times:
                print(begun, time.time(), file=times)
            return (x - 2 + random.gauss(0, 1)) ** 2 + (y - 1) ** 2
        """);
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "budget = 400, problem { model = command, function = \"model.py:simulate\", parameters"
                + " { x { lower = 0, upper = 10 }, y { lower = 0, upper = 10 } } }");
    double seconds =
        Benchmarks.seconds(
            () ->
                Spawned.run(
                        Map.of(),
                        "scripts/monro",
                        "run",
                        job,
                        "--master",
                        "local[8]",
                        "--out",
                        folder.resolve("out"))
                    .succeeded());
    List<double[]> times =
        Files.readAllLines(folder.resolve("times.txt")).stream()
            .map(
                line ->
                    Arrays.stream(line.split(" ", -1)).mapToDouble(Double::parseDouble).toArray())
            .toList();
    double span =
        times.stream().mapToDouble(own -> own[1]).max().orElseThrow()
            - times.stream().mapToDouble(own -> own[0]).min().orElseThrow();
    Benchmarks.print(
        "%d observations of half a second on local[8]: %.0f%% busy from the first to the last,"
            + " which took %.1f s of the command's %.1f s",
        times.size(), 100 * times.size() * 0.5 / 8 / span, span, seconds);
    Location.of(folder.toString()).delete();
  }
}
