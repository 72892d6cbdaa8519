package dev.monro.testing;

import static dev.monro.testing.Suite.NONE;
import static dev.monro.testing.Suite.bowl;
import static dev.monro.testing.Suite.free;
import static dev.monro.testing.Suite.meanDistance;
import static dev.monro.testing.Suite.own;
import static dev.monro.testing.Suite.square;
import static dev.monro.testing.Suite.sum;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.testing.Suite.Case;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** More noisy problems with known optima: kinks, jumps and awkward scales. */
public final class MoreCases {
  private MoreCases() {}

  public static List<Case> cases() {
    ToDoubleFunction<double[]> beale =
        x ->
            sum(
                3,
                k ->
                    square(
                        new double[] {1.5, 2.25, 2.625}[k] - x[0] * (1 - Math.pow(x[1], k + 1))));
    ToDoubleFunction<double[]> powell =
        x ->
            square(x[0] + 10 * x[1])
                + 5 * square(x[2] - x[3])
                + Math.pow(x[1] - 2 * x[2], 4)
                + 10 * Math.pow(x[0] - x[3], 4);
    ToDoubleFunction<double[]> nested = x -> sum(5, i -> square(sum(i + 1, k -> x[k])));
    ToDoubleFunction<double[]> sphere = x -> sum(x.length, i -> square(x[i]));
    return List.of(
        new Case(
            "two stocks (kinks, scales), 2",
            true,
            List.of(Parameter.of("large", 100, 0, NONE), Parameter.of("small", 0.2, 0, NONE)),
            (x, random) ->
                Math.abs(x[0] - random.nextGaussian(1000, 200)) / 200
                    + Math.abs(x[1] - random.nextGaussian(0.05, 0.01)) / 0.01,
            x -> meanDistance((x[0] - 1000) / 200) + meanDistance((x[1] - 0.05) / 0.01),
            2 * meanDistance(0)),
        new Case(
            "median regression (kinks), 2",
            true,
            free(-2, 0),
            (x, random) ->
                Math.abs(2 - x[0] + (3 - x[1]) * random.nextGaussian(1, 1) + random.nextGaussian()),
            x ->
                Math.hypot(1, 3 - x[1]) * meanDistance((5 - x[0] - x[1]) / Math.hypot(1, 3 - x[1])),
            meanDistance(0)),
        new Case(
            "Beale, 2",
            true,
            free(1, 1),
            (x, random) ->
                beale.applyAsDouble(x)
                    + 0.3 * (x[0] * random.nextGaussian() + x[1] * random.nextGaussian()),
            beale,
            0),
        new Case(
            "hyperbolic cosine, 1",
            true,
            free(5),
            (x, random) -> Math.cosh(x[0] + 1 - random.nextGaussian()),
            x -> Math.exp(0.5) * Math.cosh(x[0] + 1),
            Math.exp(0.5)),
        new Case(
            "a price (jumps), 1",
            true,
            List.of(Parameter.of("price", 2, 0, 100)),
            (x, random) -> 20 * random.nextExponential() > x[0] ? -x[0] : 0,
            x -> -x[0] * Math.exp(-x[0] / 20),
            -20 / Math.E),
        new Case(
            "staff (integer), 1",
            true,
            List.of(Parameter.of("staff", 3, 1, 200).asInteger()),
            (x, random) -> x[0] + 400 * random.nextExponential() / x[0],
            x -> x[0] + 400 / x[0],
            40),
        new Case(
            "Powell, noise grows, 4",
            true,
            free(3, -1, 0, 1),
            (x, random) -> powell.applyAsDouble(x) * random.nextExponential(),
            powell,
            0),
        bowl(
            "start on upper bounds, 2",
            List.of(Parameter.of("a", 0.01, 0, 0.01), Parameter.of("b", 5000, -5000, 5000)),
            new double[] {0.002, -6000},
            new double[] {1e-3, 1e3},
            1,
            1),
        new Case(
            "nested sums, 5",
            true,
            free(2, 2, 2, 2, 2),
            (x, random) ->
                nested.applyAsDouble(Vectors.of(5, i -> x[i] + 0.3 * random.nextGaussian())),
            nested,
            0),
        new Case(
            "a kink, ignores its seed, 1",
            false,
            free(10),
            (x, random) -> Math.abs(x[0] - 3) + own(x, random).nextGaussian(),
            x -> Math.abs(x[0] - 3),
            0),
        new Case(
            "ignores its seed, 50",
            false,
            free(Vectors.of(50, i -> 1)),
            (x, random) -> sphere.applyAsDouble(x) + own(x, random).nextGaussian(),
            sphere,
            0),
        bowl(
            "uneven bowl, 30",
            free(new double[30]),
            Vectors.of(30, i -> i % 5 - 2.5),
            Vectors.of(30, i -> 0.2 + i % 4),
            0.5,
            0));
  }
}
