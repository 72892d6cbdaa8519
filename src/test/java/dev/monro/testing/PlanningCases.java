package dev.monro.testing;

import static dev.monro.testing.Suite.NONE;
import static dev.monro.testing.Suite.alike;
import static dev.monro.testing.Suite.sum;

import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.model.MultiOutputSimulation;
import dev.monro.model.Parameter;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.testing.HardCases.Constrained;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Questions that planners bring: the fewest staff, a shared shelf, a limit on a chance, a fleet for
 * a fixed sum.
 */
public final class PlanningCases {
  private static final int DAYS_FOR_TRUTH = 2000;

  private PlanningCases() {}

  /**
   * Seven stages that each wait for the slower of two crews. Both do best at 2 sqrt(c / 3), where a
   * stage costs 2 sqrt(3 c).
   */
  public static Suite.Case pairedCrews() {
    ToDoubleFunction<double[]> speed = x -> sum(14, i -> (1 + i / 2 % 3) / x[i]);
    return new Suite.Case(
        "paired crews, 14",
        true,
        alike(14, 12, 0.01, NONE),
        (x, random) ->
            speed.applyAsDouble(x)
                + sum(
                    7,
                    k ->
                        Math.max(
                            x[2 * k] * random.nextExponential(),
                            x[2 * k + 1] * random.nextExponential())),
        x ->
            speed.applyAsDouble(x)
                + sum(7, k -> x[2 * k] + x[2 * k + 1] - 1 / (1 / x[2 * k] + 1 / x[2 * k + 1])),
        sum(7, k -> 2 * Math.sqrt(3.0 * (1 + k % 3))));
  }

  /**
   * Fourteen order sizes, of which ten share a shelf. On it, each size is in proportion to the root
   * of its order cost.
   */
  public static Constrained sharedShelf() {
    ToDoubleFunction<double[]> ordering = x -> sum(14, i -> (1 + i % 3) / x[i]);
    return new Constrained(
        "shared shelf, 14",
        alike(14, 12, 0.01, 100),
        (x, random) -> {
          double[] held = Vectors.of(14, i -> x[i] * random.nextExponential());
          return Map.of(
              "cost",
              sum(14, i -> held[i]) + ordering.applyAsDouble(x),
              "shelf",
              sum(10, i -> held[i]));
        },
        x ->
            Map.of(
                "cost",
                sum(14, i -> x[i]) + ordering.applyAsDouble(x),
                "shelf",
                sum(10, i -> x[i])),
        10
            + Math.pow(sum(10, i -> Math.sqrt(1 + i % 3)), 2) / 10
            + sum(4, i -> 2 * Math.sqrt(1 + (i + 10) % 3)),
        "shelf <= 10");
  }

  /**
   * Four lines with normal loads, none of which may be overloaded. By symmetry each holds with the
   * fourth root of 0.95.
   */
  public static Constrained anyOverload() {
    return new Constrained(
        "any overload, 4",
        alike(4, 100, 0, NONE),
        (x, random) ->
            Map.of(
                "cost",
                sum(4, i -> x[i]),
                "overload",
                Math.min(1, sum(4, i -> random.nextGaussian(50, 10) > x[i] ? 1 : 0))),
        x ->
            Map.of(
                "cost",
                sum(4, i -> x[i]),
                "overload",
                -Math.expm1(sum(4, i -> Math.log(StandardNormal.cumulative((x[i] - 50) / 10))))),
        200 + 40 * 2.2340,
        "overload <= 0.05");
  }

  /**
   * Vans of four sizes for a fixed sum, with exponential demands. Listing all fleets shows three of
   * each to be best.
   */
  public static Constrained fleet() {
    double[] demands = {6, 5, 4, 3};
    double[] fares = {10, 22, 36, 52};
    double[] starts = {12, 4, 2, 1};
    ToDoubleFunction<double[]> cost =
        x -> sum(4, i -> fares[i] * demands[i] * Math.expm1(-x[i] / demands[i]));
    return new Constrained(
        "a fleet, 4",
        IntStream.range(0, 4)
            .mapToObj(i -> Parameter.of("x" + i, starts[i], 0, NONE).asInteger())
            .toList(),
        (x, random) ->
            Map.of(
                "cost",
                -sum(4, i -> fares[i] * Math.min(x[i], demands[i] * random.nextExponential()))),
        x -> Map.of("cost", cost.applyAsDouble(x)),
        cost.applyAsDouble(new double[] {3, 3, 3, 3}),
        "x0 + 2 * x1 + 3 * x2 + 4 * x3 <= 30");
  }

  /**
   * Exponential waits with a mean of 20 over the nurses, under a limit on their mean or their tail.
   */
  public static Constrained nurses(String limit, double fewest) {
    return new Constrained(
        limit,
        List.of(Parameter.of("nurses", 5, 1, 9).asInteger()),
        (x, random) -> Map.of("cost", x[0], "wait", 20 / x[0] * random.nextExponential()),
        x ->
            Map.of(
                "cost",
                x[0],
                "wait",
                20 / x[0] * (limit.startsWith("quantile") ? Math.log(20) : 1)),
        fewest,
        limit);
  }

  /**
   * A day of a treatment centre with six kinds of staff, the last of which is never needed. Long
   * runs show that 14 people suffice.
   */
  public static Constrained treatmentCentre() {
    double[] starts = {1, 1, 3, 2, 1, 1};
    return simulated(
        "treatment centre, 6",
        IntStream.range(0, 6)
            .mapToObj(
                i -> Parameter.of("x" + i, starts[i], 1, i == 2 || i == 3 ? 8 : 5).asInteger())
            .toList(),
        PlanningCases::treatmentDay,
        14,
        "stay <= 90",
        "bay_wait <= 30");
  }

  private static Map<String, Double> treatmentDay(double[] staff, RandomStream random) {
    // A patient's numbers: when they came, when they are ready, whether major, whether treated, and
    // the time of each stage.
    List<double[]> all = new ArrayList<>();
    for (double now = 0; now < 720; ) {
      now += random.nextExponential() / 0.3;
      all.add(
          new double[] {
            now,
            now,
            random.nextDouble() < 0.12 ? 1 : 0,
            random.nextDouble() < 0.6 ? 1 : 0,
            3 * random.nextExponential(),
            random.nextDouble(3, 7),
            random.nextDouble(13, 19),
            90 * random.nextExponential(),
            random.nextDouble(11, 15)
          });
    }
    List<double[]> minor = all.stream().filter(own -> own[2] == 0).toList();
    serve(all, staff[0], 4);
    serve(minor, staff[1], 5);
    serve(minor, staff[2], 6);
    double bayWait = serve(all.stream().filter(own -> own[2] == 1).toList(), staff[3], 7);
    serve(minor.stream().filter(own -> own[3] == 1).toList(), staff[4], 8);
    return Map.of(
        "cost",
        Arrays.stream(staff).sum(),
        "bay_wait",
        bayWait,
        "stay",
        minor.stream().mapToDouble(own -> own[1] - own[0]).average().orElse(0));
  }

  /**
   * Operators take every call, and nurses ring two in five back. The start is just short of
   * operators.
   */
  public static Constrained helpLine() {
    return simulated(
        "help line, 2",
        List.of(
            Parameter.of("operators", 13, 10, 20).asInteger(),
            Parameter.of("nurses", 9, 6, 16).asInteger()),
        (x, random) -> {
          List<double[]> calls = new ArrayList<>();
          for (double now = 0; now < 300; ) {
            now += 0.6 * random.nextExponential();
            calls.add(
                new double[] {
                  now,
                  now,
                  random.nextDouble(),
                  random.nextDouble(5, 7.5) + random.nextDouble(2.2),
                  random.nextDouble(10, 20)
                });
          }
          double first = serve(calls, x[0], 3);
          return Map.of(
              "cost",
              120 * x[0] + 200 * x[1],
              "wait",
              first + 0.4 * serve(calls.stream().filter(own -> own[2] < 0.4).toList(), x[1], 4));
        },
        4000,
        "wait <= 2");
  }

  /** Serves people in the order in which they are ready, and returns their mean wait. */
  private static double serve(List<double[]> people, double servers, int stage) {
    double[] free = new double[(int) servers];
    double waits = 0;
    for (double[] own :
        people.stream().sorted(Comparator.comparingDouble(own -> own[1])).toList()) {
      double wait = Math.max(0, free[0] - own[1]);
      waits += wait;
      own[1] += wait + own[stage];
      free[0] = own[1];
      Arrays.sort(free);
    }
    return waits / Math.max(1, people.size());
  }

  /** Returns a problem whose truth is the mean of a long run. */
  private static Constrained simulated(
      String name,
      List<Parameter> parameters,
      MultiOutputSimulation model,
      double optimum,
      String... constraints) {
    Map<String, Map<String, Double>> known = new ConcurrentHashMap<>();
    return new Constrained(
        name,
        parameters,
        model,
        x ->
            known.computeIfAbsent(
                Arrays.toString(x),
                key ->
                    IntStream.range(0, DAYS_FOR_TRUTH)
                        .mapToObj(
                            day ->
                                model.observe(x, StreamAddress.of(-1).child(day).open()).entrySet())
                        .flatMap(Set::stream)
                        .collect(
                            Collectors.groupingBy(
                                Map.Entry::getKey,
                                Collectors.averagingDouble(Map.Entry::getValue)))),
        optimum,
        constraints);
  }
}
