package dev.monro.testing;

import static dev.monro.testing.HardCases.additive;
import static dev.monro.testing.HardCases.longest;
import static dev.monro.testing.StaffingCases.luck;
import static dev.monro.testing.Suite.NONE;
import static dev.monro.testing.Suite.alike;
import static dev.monro.testing.Suite.excess;
import static dev.monro.testing.Suite.free;
import static dev.monro.testing.Suite.square;
import static dev.monro.testing.Suite.sum;

import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.testing.Suite.Case;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Convex problems with 30 or 50 real parameters, meant for 500 observations per parameter. */
public final class ManyParameterCases {
  private ManyParameterCases() {}

  public static List<Case> cases() {
    return List.of(network(), regression(), recipe(), newsvendor(), furnace(), advertising());
  }

  /** Distinct values that cover a range in an irregular order, which depends on the key. */
  private static double[] scattered(int count, double low, double high, int key) {
    return Vectors.of(count, i -> low + (high - low) * ((i + 1) * Math.sqrt(key) % 1));
  }

  /**
   * Ten stages of three parallel activities with exponential times. A mean time x costs price / x.
   * The prices are those that make the gradient zero at {@code best}.
   */
  private static Case network() {
    double[] best = scattered(30, 0.6, 4, 2);
    double[] prices =
        Vectors.of(
            30,
            i -> {
              double a = best[i];
              double b = best[i / 3 * 3 + (i + 1) % 3];
              double c = best[i / 3 * 3 + (i + 2) % 3];
              return square(a) * (1 - square(b / (a + b)) - square(c / (a + c)))
                  + 1 / square(1 / a + 1 / b + 1 / c);
            });
    ToDoubleFunction<double[]> cost = x -> sum(30, i -> prices[i] / x[i]);
    ToDoubleFunction<double[]> truth =
        x -> cost.applyAsDouble(x) + sum(10, s -> longest(x[3 * s], x[3 * s + 1], x[3 * s + 2]));
    return new Case(
        "activity network, 30",
        true,
        alike(30, 6, 0.05, NONE),
        (x, random) -> {
          double[] t = Vectors.of(30, i -> x[i] * random.nextExponential());
          return cost.applyAsDouble(x)
              + sum(10, s -> Math.max(t[3 * s], Math.max(t[3 * s + 1], t[3 * s + 2])));
        },
        truth,
        truth.applyAsDouble(best));
  }

  /** The squared error of one forecast. Predictors i and j have correlation 0.8^|i - j|. */
  private static Case regression() {
    double[] best = scattered(30, -2, 3, 3);
    return new Case(
        "correlated regression, 30",
        true,
        free(new double[30]),
        (x, random) -> {
          double error = random.nextGaussian();
          double predictor = random.nextGaussian();
          for (int i = 0; i < 30; i++) {
            predictor = 0.8 * predictor + 0.6 * random.nextGaussian();
            error += (x[i] - best[i]) * predictor;
          }
          return square(error);
        },
        x -> {
          double[] off = Vectors.of(30, i -> x[i] - best[i]);
          return 1 + sum(30, i -> sum(30, j -> off[i] * off[j] * Math.pow(0.8, Math.abs(i - j))));
        },
        1);
  }

  /** Process settings for which too much is worse than too little. The seed is ignored. */
  private static Case recipe() {
    double[] best = scattered(30, 15, 85, 5);
    double[] weights = scattered(30, 0.5, 3, 7);
    return additive(
        "recipe, ignores its seed, 30",
        false,
        alike(30, 50, 0, 100),
        x -> 40 + sum(30, i -> weights[i] * lopsided((x[i] - best[i]) / 20)),
        2,
        40);
  }

  private static double lopsided(double error) {
    return Math.expm1(error) - error;
  }

  /**
   * Items with normal demands whose means run from 10 to 3,000. The unit costs put each best order
   * {@code safety} deviations above its mean. The start is half of the mean, to the nearest five.
   */
  private static Case newsvendor() {
    double[] sizes = scattered(50, 0, 1, 2);
    double[] means = Vectors.of(50, i -> 10 * Math.pow(300, sizes[i]));
    double[] variations = scattered(50, 0.15, 0.3, 3);
    double[] spreads = Vectors.of(50, i -> means[i] * variations[i]);
    double[] safety = scattered(50, -0.6, 1.4, 7);
    double[] prices = Vectors.of(50, i -> 200 / Math.pow(means[i], 0.7));
    double[] costs = Vectors.of(50, i -> prices[i] * StandardNormal.cumulative(-safety[i]));
    ToDoubleFunction<double[]> truth =
        x ->
            sum(
                50,
                i -> costs[i] * x[i] - prices[i] * (x[i] - excess(x[i] - means[i], spreads[i])));
    return new Case(
        "newsvendor, kinks and scales, 50",
        true,
        IntStream.range(0, 50)
            .mapToObj(i -> Parameter.of("x" + i, 5 * Math.rint(means[i] / 10), 0, NONE))
            .toList(),
        (x, random) -> {
          double[] sold =
              Vectors.of(50, i -> Math.min(x[i], random.nextGaussian(means[i], spreads[i])));
          return sum(50, i -> costs[i] * x[i] - prices[i] * sold[i]);
        },
        truth,
        truth.applyAsDouble(Vectors.of(50, i -> means[i] + safety[i] * spreads[i])));
  }

  /**
   * Set-points of zones in a row. Each zone strays from its set-point by 5 degrees, and pays for
   * missing its target and, ten times more, for a step from the zone before.
   */
  private static Case furnace() {
    double[] bumps = scattered(50, -40, 40, 11);
    double[] targets = Vectors.of(50, i -> 400 + 250 * Math.sin(i / 14.0) + bumps[i]);
    ToDoubleFunction<double[]> loss =
        t -> sum(50, i -> square(t[i] - targets[i])) + 10 * sum(49, i -> square(t[i + 1] - t[i]));
    ToDoubleFunction<double[]> truth = x -> loss.applyAsDouble(x) + 25 * (50 + 10 * 2 * 49);
    // Gauss-Seidel sweeps reach the optimum to rounding error.
    double[] best = targets.clone();
    for (int sweep = 0; sweep < 500; sweep++) {
      for (int i = 0; i < 50; i++) {
        best[i] = (targets[i] + 10 * (best[Math.max(0, i - 1)] + best[Math.min(49, i + 1)])) / 21;
      }
    }
    return new Case(
        "chain of set-points, 50",
        true,
        alike(50, 500, 100, 900),
        (x, random) -> loss.applyAsDouble(Vectors.of(50, i -> random.nextGaussian(x[i], 5))),
        truth,
        truth.applyAsDouble(best));
  }

  /**
   * Spending on channels with diminishing returns. Many are not worth using, and many others are
   * worth more than their caps allow.
   */
  private static Case advertising() {
    double[] appeal = scattered(50, -1, 3, 13);
    double[] returns = Vectors.of(50, i -> Math.exp(appeal[i]));
    double[] caps = scattered(50, 3, 10, 6);
    ToDoubleFunction<double[]> truth = x -> sum(50, i -> x[i] - returns[i] * Math.log1p(x[i]));
    return new Case(
        "advertising, optima on bounds, 50",
        true,
        IntStream.range(0, 50).mapToObj(i -> Parameter.of("x" + i, 2, 0, caps[i])).toList(),
        (x, random) -> {
          double market = luck(0.2, random);
          return sum(50, i -> x[i] - market * luck(0.4, random) * returns[i] * Math.log1p(x[i]));
        },
        truth,
        truth.applyAsDouble(Vectors.of(50, i -> Math.max(0, Math.min(caps[i], returns[i] - 1)))));
  }
}
