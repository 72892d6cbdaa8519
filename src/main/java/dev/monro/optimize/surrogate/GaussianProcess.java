package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * Regression with a Matern 5/2 kernel (Rasmussen and Williams, "Gaussian Processes for Machine
 * Learning"). Readings on one seed share an effect, which varies from point to point as the mean
 * does (Pearce, Poloczek and Branke, "Bayesian Optimization Allowing for Common Random Numbers").
 * Predictions are of the mean over seeds.
 */
final class GaussianProcess {
  /**
   * The kernel's settings begin with the variances of the noise, of a seed's level and of its
   * shape, beside the mean's. The length scales follow.
   */
  private static final int NOISE = 0;

  private static final int SEED_LEVEL = 1;
  private static final int SEED_SHAPE = 2;
  private static final int LENGTHS = 3;

  private static final double LEAST_VARIANCE = 1e-6;

  private final List<double[]> points;
  private final long[] seeds;
  private final double[] values;
  private final double[] settings;
  private final double mean;
  private final DMatrixRMaj lower;
  private final double[] weights;
  private final double variance;
  private final double deviance;

  /** Takes points in a box whose diagonal is about 1. */
  private GaussianProcess(List<double[]> points, long[] seeds, double[] values, double[] settings) {
    int count = values.length;
    this.points = points;
    this.seeds = seeds;
    this.values = values;
    this.settings = settings;
    this.mean = Vectors.mean(values);
    this.lower = new DMatrixRMaj(count, count);
    for (int i = 0; i < count; i++) {
      for (int k = 0; k <= i; k++) {
        double near = correlation(points.get(i), points.get(k));
        lower.set(
            i,
            k,
            near
                + (seeds[i] == seeds[k] ? settings[SEED_LEVEL] + settings[SEED_SHAPE] * near : 0)
                + (i == k ? settings[NOISE] : 0));
        lower.set(k, i, lower.get(i, k));
      }
    }
    boolean definite = new CholeskyDecompositionInner_DDRM(true).decompose(lower);
    weights = Vectors.of(count, i -> values[i] - mean);
    TriangularSolver_DDRM.solveL(lower.data, weights, count);
    variance = Vectors.dot(weights, weights) / count + Double.MIN_NORMAL;
    TriangularSolver_DDRM.solveTranL(lower.data, weights, count);
    deviance =
        !definite
            ? Double.POSITIVE_INFINITY
            : count * StrictMath.log(variance)
                + 2
                    * IntStream.range(0, count)
                        .mapToDouble(i -> StrictMath.log(lower.get(i, i)))
                        .sum();
  }

  /** Returns the likeliest process with one length scale. */
  static GaussianProcess fit(List<double[]> points, long[] seeds, double[] values) {
    boolean seeded = Arrays.stream(seeds).distinct().count() > 1;
    int count = LENGTHS + points.get(0).length;
    // Short waves and noise explain the same readings, so the search starts from the likeliest of
    // both kinds.
    GaussianProcess best =
        IntStream.range(0, 6)
            .mapToObj(
                k ->
                    Vectors.of(
                        count,
                        i ->
                            i >= LENGTHS
                                ? 1.0 / (2 << (k / 2))
                                : i == NOISE
                                    ? (k % 2 == 0 ? 1e-4 : Tuning.FIRST_NOISE)
                                    : seeded ? Tuning.FIRST_NOISE : 0))
            .map(settings -> new GaussianProcess(points, seeds, values, settings))
            .min(Comparator.comparingDouble(own -> own.deviance))
            .orElseThrow();
    for (int i = 0; i < (seeded ? LENGTHS : 1); i++) {
      best = best.tuned(i, i + 1);
    }
    return best.tuned(LENGTHS, count);
  }

  /**
   * Returns this with each setting made likelier in turn, for as long as any can be. Each
   * coordinate then has a length scale of its own.
   */
  GaussianProcess refined() {
    GaussianProcess best = this;
    // A short wave along one coordinate passes for noise, and no small change would find it.
    for (int i = LENGTHS; i < settings.length; i++) {
      GaussianProcess wavy =
          new GaussianProcess(
              points,
              seeds,
              values,
              Vectors.with(
                  Vectors.with(best.settings, NOISE, best.settings[NOISE] / 8),
                  i,
                  best.settings[i] / 8));
      best = wavy.deviance < best.deviance ? wavy : best;
    }
    for (int i = 0; i < settings.length; i++) {
      best = best.tuned(i, i + 1);
    }

    return best.deviance < deviance ? best.refined() : best;
  }

  /** Returns the same kernel on other readings. */
  GaussianProcess on(List<double[]> others, long[] theirSeeds, double[] theirValues) {
    return new GaussianProcess(others, theirSeeds, theirValues, settings);
  }

  /**
   * Scales some settings together, up or down, for as long as that makes the values clearly
   * likelier.
   */
  private GaussianProcess tuned(int from, int to) {
    double factor = from < LENGTHS ? 8 : 2;
    GaussianProcess best = this;
    for (double change : new double[] {factor, 1 / factor}) {
      while (true) {
        double[] old = best.settings;
        double[] next = Vectors.of(old.length, i -> i >= from && i < to ? old[i] * change : old[i]);
        GaussianProcess other =
            next[from] < LEAST_VARIANCE ? best : new GaussianProcess(points, seeds, values, next);
        if (!(other.deviance < best.deviance - 0.5)) {
          break;
        }
        best = other;
      }
      if (best.deviance < deviance) {
        break;
      }
    }
    return best;
  }

  private double correlation(double[] a, double[] b) {
    double square = 0;
    for (int i = 0; i < a.length; i++) {
      double apart = (a[i] - b[i]) / settings[LENGTHS + i];
      square += apart * apart;
    }
    double r = Math.sqrt(5 * square);
    return (1 + r + r * r / 3) * FastMath.exp(-r);
  }

  private double[] correlations(double[] point) {
    return Vectors.of(points.size(), k -> correlation(point, points.get(k)));
  }

  double mean(double[] point) {
    return mean + Vectors.dot(correlations(point), weights);
  }

  double deviation(double[] point) {
    double[] solved = correlations(point);
    TriangularSolver_DDRM.solveL(lower.data, solved, solved.length);
    return Math.sqrt(variance * Math.max(0, 1 - Vectors.dot(solved, solved)));
  }

  /** Returns whether the values are as much noise as signal. */
  boolean isNoisy() {
    return settings[NOISE] > 0.5;
  }
}
