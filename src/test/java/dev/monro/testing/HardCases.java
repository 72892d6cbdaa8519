package dev.monro.testing;

import static dev.monro.testing.Suite.NONE;
import static dev.monro.testing.Suite.own;
import static dev.monro.testing.Suite.square;
import static dev.monro.testing.Suite.sum;

import dev.monro.api.Optimization;
import dev.monro.api.Optimum;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.model.MultiOutputSimulation;
import dev.monro.model.Parameter;
import dev.monro.optimize.Constraints;
import dev.monro.random.RandomStream;
import dev.monro.testing.Suite.Case;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The kinds of trouble that users report: ridges, plateaus, fines, win-or-lose outcomes, small
 * budgets, choices, failures and constraints.
 */
public final class HardCases {
  private HardCases() {}

  /** A problem with the budget at which it is judged. */
  public record Budgeted(Case problem, long budget) {}

  static List<Parameter> box(double lower, double upper, double... starts) {
    return IntStream.range(0, starts.length)
        .mapToObj(i -> Parameter.of("x" + i, starts[i], lower, upper))
        .toList();
  }

  /** A known mean with normal noise, which a seed shares between points or does not. */
  static Case additive(
      String name,
      boolean common,
      List<Parameter> parameters,
      ToDoubleFunction<double[]> mean,
      double noise,
      double optimum) {
    return new Case(
        name,
        common,
        parameters,
        (x, random) ->
            mean.applyAsDouble(x) + noise * (common ? random : own(x, random)).nextGaussian(),
        mean,
        optimum);
  }

  private static double lateShare(double stock, RandomStream random) {
    return sum(20, k -> 100 * random.nextExponential() > stock ? 1 : 0) / 20;
  }

  private static double fined(double stock) {
    double late = Math.exp(-stock / 100);
    return stock + 1e4 * (1 - Math.pow(1 - late, 20) - 20 * late * Math.pow(1 - late, 19));
  }

  private static double winChance(double[] x) {
    return 1
        / (1
            + Math.pow(
                10,
                8
                    * (square((x[0] - 185) / 100)
                        + square((x[1] - 40) / 30)
                        + square((x[2] - 7) / 4)
                        + square((x[3] - 600) / 300))
                    / 400));
  }

  /** The mean of the largest of three exponential times. */
  static double longest(double a, double b, double c) {
    return a
        + b
        + c
        - 1 / (1 / a + 1 / b)
        - 1 / (1 / a + 1 / c)
        - 1 / (1 / b + 1 / c)
        + 1 / (1 / a + 1 / b + 1 / c);
  }

  public static List<Budgeted> reported() {
    ToDoubleFunction<double[]> bowl = x -> square(x[0] - 2) + square(x[1] - 1);
    return List.of(
        new Budgeted(
            additive(
                "penalty ridge, 2",
                true,
                box(0, 10, 1, 2),
                x -> square(x[0] - 6) + square(x[1] - 4) + 100 * Math.max(0, x[0] - x[1]),
                1,
                2),
            1000),
        new Budgeted(
            new Case(
                "win or lose, 4",
                false,
                List.of(
                    Parameter.of("a", 20, 0, 400).asInteger(),
                    Parameter.of("b", 70, 0, 100).asInteger(),
                    Parameter.of("c", 2, 0, 15).asInteger(),
                    Parameter.of("d", 300, 0, 1200).asInteger()),
                (x, random) -> own(x, random).nextDouble() < winChance(x) ? -1 : 0,
                x -> -winChance(x),
                -0.5),
            20_000),
        new Budgeted(
            new Case(
                "a rare fine, 1",
                true,
                box(0, 1000, 150),
                (x, random) -> x[0] + (lateShare(x[0], random) > 0.05 ? 1e4 : 0),
                x -> fined(x[0]),
                fined(522)),
            1000),
        new Budgeted(
            new Case(
                "long tails, 9",
                true,
                box(0.01, NONE, Vectors.of(9, i -> 8)),
                (x, random) ->
                    sum(
                            3,
                            stage ->
                                Math.max(
                                    x[3 * stage] * random.nextExponential(),
                                    Math.max(
                                        x[3 * stage + 1] * random.nextExponential(),
                                        x[3 * stage + 2] * random.nextExponential())))
                        + sum(9, i -> 1 / x[i]),
                x ->
                    sum(3, stage -> longest(x[3 * stage], x[3 * stage + 1], x[3 * stage + 2]))
                        + sum(9, i -> 1 / x[i]),
                6 * Math.sqrt(5.5)),
            10_000),
        new Budgeted(
            new Case(
                "start in a corner, 30",
                true,
                box(0, 100, new double[30]).stream().map(Parameter::asInteger).toList(),
                (x, random) -> sum(30, i -> 0.2 * x[i] - Math.min(x[i], random.nextDouble(100))),
                x -> sum(30, i -> square(x[i]) / 200 - 0.8 * x[i]),
                -960),
            100),
        new Budgeted(
            additive(
                "plateau, 2",
                true,
                box(0, 10, 3.5, 3.5),
                x -> Math.min(9, square(x[0] - 8) + square(x[1] - 8)),
                0.3,
                0),
            1000),
        new Budgeted(
            additive(
                "log scales, 2",
                false,
                List.of(
                    Parameter.of("rate", 1e-3, 1e-6, 1).onLogScale(),
                    Parameter.of("decay", Math.sqrt(1e-9), 1e-8, 0.1).onLogScale()),
                x ->
                    0.2
                        + 0.05 * square(Math.log10(x[0]) + 3.5)
                        + 0.02 * square(Math.log10(x[1]) + 5),
                0.01,
                0.2),
            1000),
        new Budgeted(
            additive(
                "a choice, 2",
                true,
                List.of(
                    new Parameter(
                        "rule", 2, 0, 5, 1, true, false, List.of("a", "b", "c", "d", "e", "f")),
                    Parameter.of("x", 5, 0, 10)),
                x -> new double[] {3, 5, 1.5, 6, 4, 0}[(int) x[0]] + square(x[1] - x[0] - 1),
                0.3,
                0),
            1000),
        new Budgeted(
            new Case(
                "rare NaN, 2",
                true,
                box(0, 10, 8, 8),
                (x, random) ->
                    random.nextDouble() < 0.002
                        ? Double.NaN
                        : bowl.applyAsDouble(x) + random.nextGaussian() * (1 + 0.2 * x[0]),
                bowl,
                0),
            1000),
        new Budgeted(
            new Case(
                "unstable region, 1",
                true,
                box(0, 10, 5),
                (x, random) -> x[0] <= 1 ? NONE : random.nextExponential() / (x[0] - 1) + 4 * x[0],
                x -> x[0] <= 1 ? NONE : 1 / (x[0] - 1) + 4 * x[0],
                8),
            1000));
  }

  public static List<Case> cases() {
    List<Parameter> rules =
        List.of(
            Parameter.choice("a", "0", "1", "2"),
            Parameter.choice("b", "0", "1", "2", "3"),
            Parameter.of("x", 9, 0, 10),
            Parameter.of("y", 1, 0, 10));
    return Stream.concat(
            reported().stream().map(Budgeted::problem),
            Stream.of(
                additive(
                    "Branin, 2",
                    false,
                    List.of(Parameter.of("a", 0, -5, 10), Parameter.of("b", 12, 0, 15)),
                    x ->
                        square(
                                x[1]
                                    - 5.1 / square(2 * Math.PI) * square(x[0])
                                    + 5 / Math.PI * x[0]
                                    - 6)
                            + 10 * (1 - 1 / (8 * Math.PI)) * Math.cos(x[0])
                            + 10,
                    1,
                    0.397887),
                additive(
                    "two wells, 3",
                    false,
                    box(-5, 5, 3, 3, 3),
                    x -> sum(3, i -> square(square(x[i])) - 16 * square(x[i]) + 5 * x[i]) / 2,
                    2,
                    -39.16617 * 3),
                additive(
                    "a noisy ridge, 4",
                    false,
                    box(0, 10, 1, 2, 3, 4),
                    x ->
                        sum(4, i -> square(x[i] - 8 + i))
                            + 30 * sum(3, i -> Math.max(0, x[i] - x[i + 1])),
                    0.5,
                    5),
                additive(
                    "a narrow peak, 3",
                    false,
                    box(0, 1, 0.5, 0.5, 0.5),
                    x ->
                        -Math.exp(
                            -12 * (square(x[0] - 0.2) + square(x[1] - 0.7) + square(x[2] - 0.85))),
                    0.05,
                    -1),
                additive(
                    "two choices, 4",
                    false,
                    rules,
                    x ->
                        (x[0] + 1) % 3
                            + (x[1] + 2) % 4
                            + square(x[2] - 2 - x[0]) / 4
                            + square(x[3] - 6) / 4,
                    0.5,
                    0),
                additive(
                    "few that matter, 10",
                    false,
                    box(0, 1, Vectors.of(10, i -> 0.9)),
                    x -> 10 * square(x[2] - 0.3) + 5 * Math.abs(x[7] - 0.55),
                    0.2,
                    0)))
        .toList();
  }

  /** Problems with constraints, whose truth is that of each output. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Constrained(
      String name,
      List<Parameter> parameters,
      MultiOutputSimulation model,
      Function<double[], Map<String, Double>> truth,
      double optimum,
      String... constraints) {
    public Optimum solve(long budget, long seed) {
      return Optimization.of(model, "cost", parameters.toArray(Parameter[]::new))
          .subjectTo(constraints)
          .seed(seed)
          .run(budget);
    }

    public boolean holdsAt(double[] point) {
      Constraints parsed = Constraints.parse(List.of(constraints), parameters, 0.95);
      double[] values =
          DoubleStream.concat(
                  Arrays.stream(point),
                  parsed.outputs().stream().mapToDouble(truth.apply(point)::get))
              .toArray();
      return parsed.all().stream().allMatch(constraint -> constraint.holds(values));
    }
  }

  public static List<Constrained> constrained() {
    return List.of(
        new Constrained(
            "service level, 1",
            box(0, 1000, 150),
            (x, random) -> Map.of("cost", x[0], "late", lateShare(x[0], random)),
            x -> Map.of("cost", x[0], "late", Math.exp(-x[0] / 100)),
            100 * Math.log(20),
            "late <= 0.05"),
        // Three depots with normal demands; none may run out, with a chance of 0.95. By symmetry
        // each has the cube root of that.
        new Constrained(
            "facility sizing, 3",
            box(0, 300, 300, 300, 300),
            (x, random) ->
                Map.of(
                    "cost",
                    x[0] + x[1] + x[2],
                    "short",
                    sum(3, i -> random.nextGaussian(100, 20) > x[i] ? 1 : 0) > 0 ? 1.0 : 0.0),
            x ->
                Map.of(
                    "cost",
                    x[0] + x[1] + x[2],
                    "short",
                    1
                        - Math.exp(
                            sum(3, i -> Math.log(StandardNormal.cumulative((x[i] - 100) / 20))))),
            300 + 60 * 2.1212,
            "short <= 0.05"),
        new Constrained(
            "activity network, 6",
            box(0.1, 10, 8, 8, 8, 8, 8, 8),
            (x, random) ->
                Map.of(
                    "cost",
                    sum(6, i -> 1 / x[i]),
                    "time",
                    sum(
                        2,
                        stage ->
                            Math.max(
                                x[3 * stage] * random.nextExponential(),
                                Math.max(
                                    x[3 * stage + 1] * random.nextExponential(),
                                    x[3 * stage + 2] * random.nextExponential())))),
            x ->
                Map.of(
                    "cost",
                    sum(6, i -> 1 / x[i]),
                    "time",
                    longest(x[0], x[1], x[2]) + longest(x[3], x[4], x[5])),
            6 / (5 / (11 / 3.0)),
            "time <= 5"),
        // Seats for three fares, each with uniform demand up to 60: equal marginal revenues give
        // 44, 36 and 20 of 100.
        new Constrained(
            "booking limits, 3",
            box(0, 100, 0, 0, 0).stream().map(Parameter::asInteger).toList(),
            (x, random) ->
                Map.of(
                    "cost",
                    -sum(
                        3,
                        i ->
                            new double[] {300, 200, 120}[i]
                                * Math.min(x[i], random.nextDouble(60)))),
            x ->
                Map.of(
                    "cost",
                    -sum(
                        3,
                        i ->
                            new double[] {300, 200, 120}[i]
                                * (Math.min(60, x[i]) - square(Math.min(60, x[i])) / 120))),
            -(300 * (44 - 44 * 44 / 120.0)
                + 200 * (36 - 36 * 36 / 120.0)
                + 120 * (20 - 400 / 120.0)),
            "x0 + x1 + x2 = 100"),
        new Constrained(
            "on a disc, 2",
            box(-2, 2, 0, 0),
            (x, random) ->
                Map.of("cost", x[0] * random.nextGaussian(3, 1) + x[1] * random.nextGaussian(4, 1)),
            x -> Map.of("cost", 3 * x[0] + 4 * x[1]),
            -5,
            "x0^2 + x1^2 <= 1"),
        new Constrained(
            "shares of a portfolio, 5",
            box(0, 1, 1, 0, 0, 0, 0),
            (x, random) ->
                Map.of(
                    "cost", square(sum(5, i -> x[i] * Math.sqrt(1.0 + i) * random.nextGaussian()))),
            x -> Map.of("cost", sum(5, i -> (1 + i) * square(x[i]))),
            1 / sum(5, i -> 1.0 / (1 + i)),
            "x0 + x1 + x2 + x3 + x4 = 1"));
  }
}
