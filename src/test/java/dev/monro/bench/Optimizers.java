package dev.monro.bench;

import dev.monro.api.Monro;
import dev.monro.api.Optimum;
import dev.monro.model.Parameter;
import dev.monro.settings.Wording;
import dev.monro.stats.Sample;
import dev.monro.testing.BlindCases;
import dev.monro.testing.FreshCases;
import dev.monro.testing.HardCases;
import dev.monro.testing.ManyParameterCases;
import dev.monro.testing.MoreCases;
import dev.monro.testing.PlanningCases;
import dev.monro.testing.StaffingCases;
import dev.monro.testing.Suite;
import dev.monro.testing.UnseenCases;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;

/** The default optimizer beside its rivals: the share of the starting gap that is left. */
final class Optimizers {
  /** A difference under this share of the gap is a tie. */
  private static final double TIE = 0.002;

  private static final int TPE_SEARCHES = 3;

  private Optimizers() {}

  /** Ours on one problem, and the best rival. */
  private record Standing(
      String name, Sample ours, long worse, long falseClaims, String rival, Sample theirs) {
    /** The error of a median is about its interquartile range over the root of the count. */
    boolean holdsItsOwn() {
      ToDoubleFunction<Sample> error =
          own -> (own.quantile(0.75) - own.quantile(0.25)) / Math.sqrt((double) own.size());
      return ours.quantile(0.5) - theirs.quantile(0.5)
          <= Math.max(TIE, 2 * Math.hypot(error.applyAsDouble(ours), error.applyAsDouble(theirs)));
    }
  }

  private static String percent(double share) {
    return share < 1e-6 ? "0" : Wording.number(100 * share, 2) + "%";
  }

  static void reported() {
    HardCases.reported().forEach(own -> shares(own.problem(), own.budget(), 30));
    Stream.concat(HardCases.constrained().stream(), BlindCases.constrained().stream())
        .forEach(own -> constrained(own, 1000, 100));
  }

  /** Each problem's cost above the optimum, and how often it is truly feasible. */
  private static void constrained(HardCases.Constrained own, long budget, int searches) {
    List<Optimum> found =
        IntStream.range(0, searches).parallel().mapToObj(seed -> own.solve(budget, seed)).toList();
    Sample above =
        new Sample(
            found.stream()
                .mapToDouble(
                    best ->
                        (own.truth().apply(best.point()).get("cost") - own.optimum())
                            / Math.abs(own.optimum())));
    Benchmarks.print(
        "| %s | %,d | %s | %s | %d | %d | %d |",
        own.name(),
        budget,
        percent(above.quantile(0.5)),
        percent(above.quantile(1)),
        found.stream().filter(best -> own.holdsAt(best.point())).count(),
        found.stream().filter(Optimum::isFeasible).count(),
        found.stream().filter(best -> best.isFeasible() && !own.holdsAt(best.point())).count());
  }

  static void staffing() {
    Stream.concat(Stream.of(PlanningCases.treatmentCentre()), StaffingCases.all().stream())
        .forEach(own -> LongStream.of(600, 3000).forEach(budget -> constrained(own, budget, 20)));
    constrained(PlanningCases.helpLine(), 200, 20);
    constrained(PlanningCases.fleet(), 1000, 20);
    constrained(PlanningCases.sharedShelf(), 10_000, 20);
    constrained(PlanningCases.anyOverload(), 10_000, 20);
  }

  static void many() {
    Stream.concat(Stream.of(PlanningCases.pairedCrews()), ManyParameterCases.cases().stream())
        .forEach(own -> shares(own, 500L * own.parameters().size(), 10));
  }

  private static void shares(Suite.Case own, long budget, int searches) {
    Sample shares = own.shares(budget, searches);
    Benchmarks.print(
        "| %s | %,d | %s | %s |",
        own.name(), budget, percent(shares.quantile(0.5)), percent(shares.quantile(1)));
  }

  static void overhead() {
    Parameter[] box =
        IntStream.range(0, 10)
            .mapToObj(i -> Parameter.of("x" + i, 4, -5, 5))
            .toArray(Parameter[]::new);
    for (long budget : new long[] {1000, 1000, 10_000, 100_000}) {
      long begun = System.nanoTime();
      Monro.minimize(
          (x, random) ->
              Arrays.stream(x).map(value -> Math.pow(value - random.nextGaussian(), 2)).sum(),
          budget,
          box);
      Benchmarks.print(
          "%d observations of 10 parameters: %.2f s", budget, (System.nanoTime() - begun) / 1e9);
    }
  }

  static void compare() throws Exception {
    compare(
        Stream.of(
                Suite.tuning(),
                MoreCases.cases(),
                HardCases.cases(),
                BlindCases.cases(),
                UnseenCases.cases())
            .flatMap(List::stream)
            .toList(),
        100,
        1000);
  }

  static void blind() throws Exception {
    compare(FreshCases.cases(), 100, 1000, 10_000);
  }

  private static URLClassLoader release(String version) throws IOException {
    return new URLClassLoader(
        version,
        new URL[] {
          Path.of("target/release-" + version + "/target/monro.jar").toUri().toURL(),
          StatUtils.class.getProtectionDomain().getCodeSource().getLocation()
        },
        ClassLoader.getPlatformClassLoader());
  }

  private static void compare(List<Suite.Case> problems, int... budgets) throws Exception {
    try (URLClassLoader first = release("0.1.0");
        URLClassLoader second = release("0.2.0")) {
      for (int budget : budgets) {
        List<Standing> all =
            problems.parallelStream()
                .map(
                    problem ->
                        standing(
                            problem,
                            budget,
                            budget == 100 ? 20 : budget == 1000 ? 10 : 5,
                            List.of(first, second)))
                .toList();
        all.stream()
            .filter(own -> !own.holdsItsOwn())
            .forEach(
                own ->
                    Benchmarks.print(
                        "  behind on %s: %s (worst %s), %s %s",
                        own.name(),
                        percent(own.ours().quantile(0.5)),
                        percent(own.ours().quantile(1)),
                        own.rival(),
                        percent(own.theirs().quantile(0.5))));
        Benchmarks.print(
            "| %,d | %d of %d | %s | %s | %d of %,d | %d |",
            budget,
            all.stream().filter(Standing::holdsItsOwn).count(),
            all.size(),
            percent(
                new Sample(all.stream().mapToDouble(own -> own.ours().quantile(0.5)))
                    .quantile(0.5)),
            percent(
                new Sample(all.stream().mapToDouble(own -> own.ours().quantile(1))).quantile(0.5)),
            all.stream().mapToLong(Standing::worse).sum(),
            all.stream().mapToLong(own -> own.ours().size()).sum(),
            all.stream().mapToLong(Standing::falseClaims).sum());
      }
    }
  }

  /**
   * TPE's own time grows as the square of its trials, so it gets 100, each on as many seeds as the
   * budget then allows.
   */
  private static Standing standing(
      Suite.Case problem, int budget, int searches, List<ClassLoader> releases) {
    List<Optimum> found =
        IntStream.range(0, searches).mapToObj(seed -> problem.solve(budget, seed)).toList();
    Map<String, List<double[]>> rivals = new LinkedHashMap<>();
    for (int samples : new int[] {budget / 1000 + 1, budget / 100 + 2, budget / 50 + 3}) {
      for (boolean evolution : List.of(true, false)) {
        rivals.put(
            (evolution ? "CMA-ES" : "BOBYQA") + " on " + samples + " seeds",
            IntStream.range(0, searches)
                .mapToObj(
                    seed -> RivalOptimizers.averaged(problem, evolution, budget, samples, seed))
                .toList());
      }
    }
    try {
      for (ClassLoader release : releases) {
        rivals.put(release.getName(), new ArrayList<>());
        for (int seed = 0; seed < searches; seed++) {
          rivals
              .get(release.getName())
              .add(RivalOptimizers.released(release, problem, budget, seed));
        }
      }
      rivals.put("TPE", RivalOptimizers.tpe(problem, 100, budget / 100, TPE_SEARCHES));
    } catch (ReflectiveOperationException | IOException e) {
      throw new IllegalStateException(e);
    }
    Function<String, Sample> shares =
        rival -> new Sample(rivals.get(rival).stream().mapToDouble(problem::left));
    String best =
        rivals.keySet().stream()
            .min(Comparator.comparingDouble(rival -> shares.apply(rival).quantile(0.5)))
            .orElseThrow();
    List<Optimum> worse = found.stream().filter(own -> problem.left(own.point()) > 1).toList();
    return new Standing(
        problem.name(),
        new Sample(found.stream().mapToDouble(own -> problem.left(own.point()))),
        worse.size(),
        worse.stream().filter(own -> own.improvementLow() > 0).count(),
        best,
        shares.apply(best));
  }
}
