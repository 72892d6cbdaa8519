package dev.monro.testing;

import static dev.monro.testing.HardCases.box;
import static dev.monro.testing.StaffingCases.clinicWait;
import static dev.monro.testing.StaffingCases.day;
import static dev.monro.testing.StaffingCases.delay;
import static dev.monro.testing.StaffingCases.luck;
import static dev.monro.testing.StaffingCases.overDays;
import static dev.monro.testing.Suite.alike;
import static dev.monro.testing.Suite.own;
import static dev.monro.testing.Suite.square;
import static dev.monro.testing.Suite.sum;

import dev.monro.model.MultiOutputSimulation;
import dev.monro.model.Parameter;
import dev.monro.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Trade-offs between objectives that are all minimized. */
public final class FrontCases {
  private FrontCases() {}

  /**
   * A problem. The true means and the hypervolume reference point are in the order of the
   * objectives, and the budget is in observations.
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record FrontCase(
      String name,
      List<Parameter> parameters,
      List<String> objectives,
      MultiOutputSimulation model,
      Function<double[], double[]> truth,
      double[] reference,
      int budget) {}

  public static List<FrontCase> all() {
    return List.of(clinic(), line(), pieces(), wells(), sourcing());
  }

  /** Staff against waits at four stations. The nadir is (193, 57.6). */
  private static FrontCase clinic() {
    return new FrontCase(
        "staff against waits, integers, 4",
        List.of(
            Parameter.of("desk", 4, 2, 6).asInteger(),
            Parameter.of("nurses", 8, 5, 11).asInteger(),
            Parameter.of("doctors", 10, 9, 16).asInteger(),
            Parameter.of("laboratory", 6, 3, 9).asInteger()),
        List.of("cost", "wait"),
        (x, random) -> {
          double day = day(random);
          double wait = sum(4, i -> clinicWait(i, x[i], day) * luck(0.6, random));
          return Map.of("cost", clinicWages(x), "wait", wait);
        },
        x -> new double[] {clinicWages(x), overDays(day -> sum(4, i -> clinicWait(i, x[i], day)))},
        new double[] {203, 63},
        600);
  }

  private static double clinicWages(double[] x) {
    return 2 * x[0] + 3 * x[1] + 7 * x[2] + 4 * x[3];
  }

  /** The time that a job spends at a station of the line. */
  private static double stay(double[] x, int station) {
    double service = new double[] {1.2, 2.1, 0.8, 1.6}[station] / x[2 * station + 1];
    return service * (1 + delay(x[2 * station], service));
  }

  /** The number and speed of machines at four stations. The nadir is (362.5, 17.6). */
  private static FrontCase line() {
    List<Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      parameters.add(Parameter.of("machines" + i, 3, 2, 5).asInteger());
      parameters.add(Parameter.of("speed" + i, 1.5, 1.1, 2.5));
    }
    double[] prices = {3, 1, 4, 2};
    ToDoubleFunction<double[]> cost =
        x -> sum(4, i -> prices[i] * x[2 * i] * (1 + square(x[2 * i + 1])));
    return new FrontCase(
        "machines and speeds, mixed, 8",
        List.copyOf(parameters),
        List.of("cost", "time"),
        (x, random) ->
            Map.of(
                "cost", cost.applyAsDouble(x),
                "time", sum(4, i -> stay(x, i) * luck(0.5, random))),
        x -> new double[] {cost.applyAsDouble(x), sum(4, i -> stay(x, i))},
        new double[] {395, 19.2},
        1500);
  }

  /**
   * A form of ZDT3 whose best settings are inside the box. The front has five pieces, and its nadir
   * is (0.852, 1).
   */
  private static FrontCase pieces() {
    ToDoubleFunction<double[]> second =
        x -> {
          double g = 1 + 4 * sum(4, i -> square(x[i + 1] - 0.15 - 0.22 * i));
          return g - Math.sqrt(g * x[0]) - x[0] * Math.sin(10 * Math.PI * x[0]);
        };
    return new FrontCase(
        "disconnected front, 5",
        alike(5, 0.5, 0, 1),
        List.of("f", "g"),
        (x, random) ->
            Map.of(
                "f", random.nextGaussian(x[0], 0.03),
                "g", random.nextGaussian(second.applyAsDouble(x), 0.1 + 0.2 * x[1])),
        x -> new double[] {x[0], second.applyAsDouble(x)},
        new double[] {0.95, 1.2},
        2000);
  }

  /** The problem of Fonseca and Fleming. The front is concave, and its nadir is (0.982, 0.982). */
  private static FrontCase wells() {
    Function<double[], double[]> truth =
        x ->
            new double[] {
              -Math.expm1(-sum(2, i -> square(x[i] - Math.sqrt(0.5)))),
              -Math.expm1(-sum(2, i -> square(x[i] + Math.sqrt(0.5))))
            };
    return new FrontCase(
        "concave front, ignores its seed, 2",
        box(-2, 2, 1, -0.5),
        List.of("f", "g"),
        (x, random) -> {
          RandomStream noise = own(x, random);
          double[] means = truth.apply(x);
          return Map.of(
              "f", noise.nextGaussian(means[0], 0.05), "g", noise.nextGaussian(means[1], 0.05));
        },
        truth,
        new double[] {1.1, 1.1},
        300);
  }

  /**
   * Three goods with uniform demands, each bought from a cheap, dirty source (x0 to x2) and a dear,
   * clean one (x3 to x5). The nadir is (1120, 110, 920).
   */
  private static FrontCase sourcing() {
    double[] peaks = {100, 70, 50};
    double[] prices = {2, 3, 5, 4, 6, 6};
    double[] fumes = {5, 2.5, 4.9, 1, 1.5, 2};
    ToDoubleFunction<double[]> cost = x -> sum(6, i -> prices[i] * x[i]);
    List<Parameter> parameters = new ArrayList<>();
    for (int i = 0; i < 6; i++) {
      parameters.add(Parameter.of("x" + i, 20, 0, peaks[i % 3]));
    }
    return new FrontCase(
        "cost, shortage and emissions, 6",
        List.copyOf(parameters),
        List.of("cost", "shortage", "emissions"),
        (x, random) ->
            Map.of(
                "cost", cost.applyAsDouble(x),
                "shortage", sum(3, i -> Math.max(0, random.nextDouble(peaks[i]) - x[i] - x[i + 3])),
                "emissions", sum(6, i -> fumes[i] * x[i] * luck(0.3, random))),
        x ->
            new double[] {
              cost.applyAsDouble(x),
              sum(3, i -> square(Math.max(0, peaks[i] - x[i] - x[i + 3])) / (2 * peaks[i])),
              sum(6, i -> fumes[i] * x[i])
            },
        new double[] {1230, 121, 1010},
        1200);
  }
}
