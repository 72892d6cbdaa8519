package dev.monro.testing;

import dev.monro.api.Monro;
import dev.monro.api.Optimum;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Noisy problems with known optima, from their mathematical definitions. The defaults were tuned on
 * these, {@link MoreCases}, {@link HardCases} and {@link BlindCases}, but not on {@link
 * UnseenCases}.
 */
public final class Suite {
  static final double NONE = Double.POSITIVE_INFINITY;

  private Suite() {}

  /** A problem; {@code common} is whether the same seed gives common random numbers. */
  public record Case(
      String name,
      boolean common,
      List<Parameter> parameters,
      Simulation model,
      ToDoubleFunction<double[]> truth,
      double optimum) {
    public SimulationProblem problem() {
      return new SimulationProblem(model, parameters, Goal.MINIMIZE);
    }

    /** Returns the share of the starting gap that is left at a point. */
    public double left(double[] point) {
      return Math.max(
          0,
          (truth.applyAsDouble(point) - optimum)
              / (truth.applyAsDouble(problem().start()) - optimum));
    }

    /** Returns what the default optimizer finds, verdict included in the budget. */
    public Optimum solve(long budget, long seed) {
      return Monro.optimize(model, Goal.MINIMIZE, parameters, budget, seed);
    }

    /** Returns the shares that it leaves in so many searches. */
    public Sample shares(long budget, int searches) {
      return new Sample(
          IntStream.range(0, searches)
              .parallel()
              .mapToDouble(seed -> left(solve(budget, seed).point())));
    }
  }

  static List<Parameter> free(double... starts) {
    return IntStream.range(0, starts.length)
        .mapToObj(i -> Parameter.of("x" + i, starts[i]))
        .toList();
  }

  static List<Parameter> alike(int count, double start, double lower, double upper) {
    return IntStream.range(0, count)
        .mapToObj(i -> Parameter.of("x" + i, start, lower, upper))
        .toList();
  }

  static double sum(int count, IntToDoubleFunction term) {
    return IntStream.range(0, count).mapToDouble(term).sum();
  }

  static double square(double x) {
    return x * x;
  }

  private static double rosenbrock(double[] x) {
    return sum(x.length - 1, i -> 100 * square(x[i + 1] - square(x[i])) + square(1 - x[i]));
  }

  private static double skewed(double[] x) {
    return sum(x.length, i -> Math.exp(x[i]) - x[i] - 1);
  }

  /**
   * A stream that depends on the point, as if the simulator ignored its seed, while runs still
   * repeat.
   */
  public static RandomStream own(double[] x, RandomStream random) {
    return StreamAddress.of(random.nextLong()).child(Arrays.hashCode(x)).open();
  }

  /** E max(0, X) for a normal X. */
  static double excess(double mean, double spread) {
    return spread == 0
        ? Math.max(0, mean)
        : spread * StandardNormal.density(mean / spread)
            + mean * StandardNormal.cumulative(mean / spread);
  }

  /** E|x - Z| for a standard normal Z. */
  static double meanDistance(double x) {
    return 2 * StandardNormal.density(x) + x * (2 * StandardNormal.cumulative(x) - 1);
  }

  /** A bowl whose centre moves at random, in units of the scales. */
  static Case bowl(
      String name,
      List<Parameter> parameters,
      double[] centres,
      double[] scales,
      double noise,
      double optimum) {
    return new Case(
        name,
        true,
        parameters,
        (x, random) ->
            sum(
                x.length,
                i ->
                    square((x[i] - centres[i]) / scales[i] + noise * random.nextGaussian())
                        - noise * noise),
        x -> sum(x.length, i -> square((x[i] - centres[i]) / scales[i])),
        optimum);
  }

  private static double corridor(double[] p, RandomStream random) {
    int steps = 0;
    for (int place = 0; place < 3; steps++) {
      place = Math.max(0, place + ((random.nextDouble() < p[0]) == (place != 1) ? 1 : -1));
    }
    return steps;
  }

  /**
   * The mean time in a stationary M/M/1 queue with arrivals at rate 1, over 50 customers, plus the
   * cost of its speed.
   */
  private static double queue(double[] rate, RandomStream random) {
    double time = random.nextExponential() / (rate[0] - 1);
    double total = 0;
    for (int customer = 0; customer < 50; customer++) {
      total += time;
      time = Math.max(0, time - random.nextExponential()) + random.nextExponential() / rate[0];
    }
    return total / 50 + rate[0] / 4;
  }

  public static List<Case> tuning() {
    return Stream.concat(smoothAndScaled().stream(), awkward().stream()).toList();
  }

  private static List<Case> smoothAndScaled() {
    ToDoubleFunction<double[]> chain =
        x -> sum(x.length, i -> square(x[i] - (i == 0 ? 0 : x[i - 1])) + 0.2 * square(x[i]));
    ToDoubleFunction<double[]> ellipse = x -> sum(x.length, i -> (1 + i) * square(x[i] - 1));
    return List.of(
        bowl(
            "scales from 1e-3 to 1e3, 3",
            free(0, 0, 0),
            new double[] {3e-3, -3, 3e3},
            new double[] {1e-3, 1, 1e3},
            1,
            0),
        new Case(
            "newsvendor (kinks), 1",
            true,
            List.of(Parameter.of("order", 150, 0, NONE)),
            (x, random) -> 3 * x[0] - 5 * Math.min(x[0], 100 * random.nextExponential()),
            x -> 3 * x[0] + 500 * Math.expm1(-x[0] / 100),
            300 * Math.log(5 / 3.0) - 200),
        new Case(
            "Rosenbrock, noise grows, 2",
            true,
            free(-1.2, 1),
            (x, random) ->
                rosenbrock(x) * (1 + 0.3 * random.nextGaussian()) + random.nextGaussian(),
            Suite::rosenbrock,
            0),
        new Case(
            "queue, 1",
            true,
            List.of(Parameter.of("rate", 8, 1.05, 20)),
            Suite::queue,
            x -> 1 / (x[0] - 1) + x[0] / 4,
            1.25),
        new Case(
            "ignores its seed, 4",
            false,
            free(3, -1, 3, -1),
            (x, random) -> ellipse.applyAsDouble(x) + 4 * own(x, random).nextGaussian(),
            ellipse,
            0),
        bowl(
            "optimum on bounds, 4",
            alike(4, 4, 0, 5),
            new double[] {-1, 1, 6, 2},
            new double[] {1, 1, 1, 1},
            1,
            2),
        new Case(
            "exponential fit, 2",
            true,
            free(3, -4),
            (x, random) -> sum(2, i -> Math.exp(x[i]) * random.nextExponential() - x[i] - 1),
            Suite::skewed,
            0),
        new Case(
            "normal likelihood, 2",
            true,
            List.of(Parameter.of("mean", 0), Parameter.of("spread", 10, 0.01, NONE)),
            (x, random) -> Math.log(x[1]) + square((random.nextGaussian(40, 2) - x[0]) / x[1]) / 2,
            x -> Math.log(x[1]) + (4 + square(x[0] - 40)) / square(x[1]) / 2,
            Math.log(2) + 0.5),
        new Case(
            "coupled, noise grows, 20",
            true,
            free(Vectors.of(20, i -> 2 + i % 4)),
            (x, random) ->
                chain.applyAsDouble(x) + sum(20, i -> 0.5 * x[i] * random.nextGaussian()),
            chain,
            0),
        bowl(
            "many parameters, 100",
            free(new double[100]),
            Vectors.of(100, i -> 1 + i % 3),
            Vectors.of(100, i -> 1),
            0.3,
            0));
  }

  private static List<Case> awkward() {
    ToDoubleFunction<double[]> mixed =
        x -> square(x[0] - 7.3) + 2 * square(x[1] - 0.5 * x[0]) + square(x[2] - 40) / 25;

    return List.of(
        new Case(
            "short corridor, 1",
            true,
            List.of(Parameter.of("right", 0.1, 0.02, 0.98)),
            Suite::corridor,
            p -> (4 - 2 * p[0]) / (p[0] * (1 - p[0])),
            6 + 4 * Math.sqrt(2)),
        new Case(
            "integers, 3",
            true,
            List.of(
                Parameter.of("a", 1, 0, 20).asInteger(),
                Parameter.of("b", 0),
                Parameter.of("c", 10, 1, 100).asInteger()),
            (x, random) -> mixed.applyAsDouble(x) + (x[0] + x[1]) * random.nextGaussian(),
            mixed,
            0.09),
        new Case(
            "start on bounds, kinks, 5",
            true,
            alike(5, 0, 0, NONE),
            (x, random) -> sum(5, i -> Math.abs(x[i] - 2 - i - random.nextGaussian())),
            x -> sum(5, i -> meanDistance(x[i] - 2 - i)),
            5 * meanDistance(0)),
        new Case(
            "order quantity, 1",
            true,
            List.of(Parameter.of("lot", 20, 1, 1e5)),
            (x, random) -> 50 * 1000 * random.nextExponential() / x[0] + x[0] / 20,
            x -> 50_000 / x[0] + x[0] / 20,
            100),
        new Case(
            "correlated regression, 3",
            true,
            free(0, 0, 0),
            (x, random) -> {
              double shared = random.nextGaussian();
              return square(
                  sum(3, i -> (x[i] - 5 + 4 * i) * (2 * shared + random.nextGaussian()))
                      + random.nextGaussian());
            },
            x ->
                4 * square(sum(3, i -> x[i] - 5 + 4 * i))
                    + sum(3, i -> square(x[i] - 5 + 4 * i))
                    + 1,
            1),
        new Case(
            "portfolio, 10",
            true,
            alike(10, 0.5, 0, 2),
            (x, random) ->
                sum(10, i -> square(x[i]) - x[i] * (0.3 * i - 0.3 + 0.5 * random.nextGaussian())),
            x -> sum(10, i -> square(x[i]) - x[i] * (0.3 * i - 0.3)),
            -sum(9, i -> square(0.15 * i))),
        new Case(
            "Rosenbrock, 5",
            true,
            free(-1, 2, -1, 2, 0),
            (x, random) -> rosenbrock(x) + 10 * random.nextGaussian(),
            Suite::rosenbrock,
            0),
        new Case(
            "skewed, ignores its seed, 2",
            false,
            free(2, -3),
            (x, random) -> skewed(x) + own(x, random).nextGaussian(),
            Suite::skewed,
            0));
  }
}
