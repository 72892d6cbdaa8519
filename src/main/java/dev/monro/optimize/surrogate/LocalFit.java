package dev.monro.optimize.surrogate;

import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import dev.monro.stats.Estimate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A Bayesian regression of one response on a window: y = level + terms(u) b + noise, with the seed
 * as a random block.
 *
 * <p>Each of a {@link SeedBlock}'s strata has a noise variance of its own, so common random numbers
 * cancel as far as they are seen to help. Those variances, and the prior variance of each group of
 * coefficients, maximize the evidence (MacKay, "Bayesian Interpolation"). Terms that the data do
 * not support shrink away, and there may be more terms than readings.
 */
final class LocalFit {

  /** The least noise, as a share of the response's variance: what rounding leaves. */
  private static final double ROUNDING = 1e-13;

  private static final int SLOPES = 0;
  private static final int OTHERS = 1;
  private static final int MEANS = 2;

  private final Window window;
  private final double[] values;

  private final double[] meanTerms;
  private final double meanValue;
  private final List<Stratum> strata;
  private final double[] noises = new double[3];
  private final double[] priors = new double[QuadraticTerms.Group.values().length];
  private double[] coefficients;
  private DMatrixRMaj covariance;
  private double noise;
  private double[] spares = new double[3];

  /** Takes a value for each of the window's readings. */
  LocalFit(Window window, double[] response) {
    List<SeedBlock> blocks = window.blocks;
    int count = window.terms.count();
    this.window = window;
    this.values = window.tamed(response);
    this.coefficients = new double[count];
    this.covariance = new DMatrixRMaj(count, count);
    List<SeedBlock.Split> splits =
        blocks.stream()
            .map(
                block ->
                    block.split(Vectors.of(block.members.length, k -> values[block.members[k]])))
            .toList();
    double[] seedValues = splits.stream().mapToDouble(SeedBlock.Split::mean).toArray();
    // A seed's mean counts once, however many readings it has: common random numbers do not average
    // out within it.
    double[] weights = Vectors.of(blocks.size(), seed -> Math.min(1, blocks.get(seed).weight));
    double total = Arrays.stream(weights).sum();
    double[] seedShares = Vectors.of(weights.length, seed -> weights[seed] / total);
    this.meanValue =
        seedValues[0]
            + Vectors.dot(
                seedShares, Vectors.of(weights.length, seed -> seedValues[seed] - seedValues[0]));
    List<double[]> seedTerms = blocks.stream().map(block -> block.meanTerms).toList();
    this.meanTerms = Vectors.combination(count, seedShares, seedTerms);
    List<double[]> meanRows =
        IntStream.range(0, weights.length)
            .mapToObj(
                seed ->
                    Vectors.times(
                        Math.sqrt(weights[seed]),
                        Vectors.along(seedTerms.get(seed), -1, meanTerms)))
            .toList();
    this.strata =
        List.of(
            Stratum.of(
                window.slopeProducts,
                blocks.stream().flatMap(block -> block.slopeRows.stream()).toList(),
                splits.stream().flatMapToDouble(split -> Arrays.stream(split.slopes())).toArray(),
                blocks.stream().mapToDouble(block -> block.slopeFreedom).sum()),
            Stratum.of(
                window.otherProducts,
                blocks.stream().flatMap(block -> block.otherRows.stream()).toList(),
                splits.stream()
                    .filter(split -> split.others().length > 1)
                    .flatMapToDouble(split -> Arrays.stream(split.others()))
                    .toArray(),
                blocks.stream().mapToDouble(block -> block.otherFreedom).sum()),
            Stratum.of(
                Window.products(meanRows, count),
                meanRows,
                Vectors.of(
                    weights.length,
                    seed -> Math.sqrt(weights[seed]) * (seedValues[seed] - meanValue)),
                Math.max(0, total - 1)));
    maximizeEvidence();
  }

  private void maximizeEvidence() {
    double contrasts = strata.get(SLOPES).freedom() + strata.get(OTHERS).freedom();
    double between = strata.get(MEANS).squares() / Math.max(1, strata.get(MEANS).freedom());
    double variance =
        contrasts >= 1
            ? (strata.get(SLOPES).squares() + strata.get(OTHERS).squares()) / contrasts
            : between;
    if (!(variance > 1e-140)) {
      return;
    }
    List<QuadraticTerms.Group> groups = List.of(QuadraticTerms.Group.values());
    Arrays.setAll(priors, group -> variance * groups.get(group).firstVariance());
    noise = Tuning.FIRST_NOISE * variance;
    Arrays.setAll(
        noises, stratum -> stratum == MEANS ? noise + (contrasts >= 1 ? between : 0) : noise);
    for (int round = 0; round < Tuning.EVIDENCE_ROUNDS; round++) {
      DMatrixRMaj precision = new DMatrixRMaj(coefficients.length, coefficients.length);
      double[] side = new double[coefficients.length];
      for (int k = 0; k < strata.size(); k++) {
        Vectors.add(precision.data, 1 / noises[k], strata.get(k).products().data);
        Vectors.add(side, 1 / noises[k], strata.get(k).side());
      }
      double[] information = Vectors.of(side.length, i -> precision.get(i, i));
      IntStream.range(0, side.length)
          .forEach(
              i ->
                  precision.add(
                      i, i, 1 / priors[window.terms.group(i)] + ROUNDING * information[i]));
      if (!CommonOps_DDRM.invertSPD(precision, precision)) {
        return;
      }
      covariance = precision;
      coefficients = Spectrum.times(covariance, side);
      updateNoises(ROUNDING * variance);
      updatePriors(information, variance);
    }
  }

  /**
   * Each stratum borrows one degree of freedom from the pool, since with none its data cannot tell
   * noise from signal.
   */
  private void updateNoises(double least) {
    double[] residuals = Vectors.of(strata.size(), k -> strata.get(k).residual(coefficients));
    spares = Vectors.of(strata.size(), k -> strata.get(k).spare(covariance, noises[k]));
    double spare = spares[SLOPES] + spares[OTHERS];
    boolean blocked = strata.get(SLOPES).freedom() + strata.get(OTHERS).freedom() >= 1;
    noise =
        Math.max(
            least,
            spare > 0.5
                ? (residuals[SLOPES] + residuals[OTHERS]) / spare
                : !blocked && spares[MEANS] > 0.5 ? residuals[MEANS] / spares[MEANS] : noise);
    Arrays.setAll(
        noises,
        k -> Math.max(Tuning.LEAST_NOISE * noise, (residuals[k] + noise) / (spares[k] + 1)));
    // A seed's own slope and level only add to the noise, and a few seeds say nothing of how levels
    // differ.
    noises[SLOPES] = Math.max(noises[SLOPES], noise / 2);
    noises[MEANS] =
        strata.get(MEANS).freedom() < 3 && blocked
            ? 1e6 * noise + noises[MEANS]
            : Math.max(noises[MEANS], noise / 2);
  }

  /**
   * One imagined coefficient, as large as its own error, keeps a group from vanishing with its
   * uncertainty.
   */
  private void updatePriors(double[] information, double variance) {
    double[] determined = new double[priors.length];
    double[] sizes = new double[priors.length];
    double[] most = new double[priors.length];
    for (int i = 0; i < coefficients.length; i++) {
      int group = window.terms.group(i);
      determined[group] += Math.max(0, 1 - covariance.get(i, i) / priors[group]);
      sizes[group] += coefficients[i] * coefficients[i];
      most[group] = Math.max(most[group], information[i]);
    }
    Arrays.setAll(
        priors,
        group ->
            most[group] > 0
                ? (sizes[group] + Math.min(variance, 1 / most[group])) / (determined[group] + 1)
                : priors[group]);
  }

  double at(double[] unit) {
    return meanValue - valueOf(meanTerms) + valueOf(window.terms.at(unit));
  }

  /**
   * Returns the mean at a point, with its level taken from the readings nearest to it: there the
   * model's lack of fit does least harm. The level's error comes from the spread of the seeds,
   * whatever the model.
   */
  Estimate near(double[] unit) {
    double[] squares =
        window.units.stream().mapToDouble(own -> Vectors.squaredDistance(own, unit)).toArray();
    double[] nearest =
        window.blocks.stream()
            .mapToDouble(
                block ->
                    Arrays.stream(block.members).mapToDouble(k -> squares[k]).min().orElseThrow())
            .sorted()
            .toArray();
    // The kernel reaches the nearest reading of about half the seeds.
    double reach = Math.max(Tuning.INNER * Tuning.INNER / 2, 2 * nearest[nearest.length / 2]);
    double[] levels = new double[nearest.length];
    double[] shares = new double[nearest.length];
    double[] terms = new double[coefficients.length];
    for (int seed = 0; seed < levels.length; seed++) {
      int[] members = window.blocks.get(seed).members;
      double[] kernel =
          Vectors.of(
              members.length, k -> FastMath.exp(-squares[members[k]] / reach) + Double.MIN_NORMAL);
      double total = Arrays.stream(kernel).sum();
      shares[seed] = Math.min(1, total);
      for (int k = 0; k < members.length; k++) {
        levels[seed] += kernel[k] / total * residual(members[k]);
        Vectors.add(terms, shares[seed] * kernel[k] / total, window.rows.get(members[k]));
      }
    }
    double total = Arrays.stream(shares).sum();
    double level = Vectors.dot(shares, levels) / total;
    double seeds = total * total / Vectors.dot(shares, shares);
    double[] parts =
        Vectors.of(levels.length, seed -> shares[seed] / total * (levels[seed] - level));
    double shape = errorOf(Vectors.along(window.terms.at(unit), -1 / total, terms));
    return new Estimate(
        Math.round(seeds),
        level + valueOf(window.terms.at(unit)),
        Math.sqrt(Vectors.dot(parts, parts) * seeds / Math.max(1, seeds - 1) + shape * shape));
  }

  /** Returns a reading less its fitted terms, which leaves its seed's level in it. */
  private double residual(int reading) {
    return values[reading] - valueOf(window.rows.get(reading));
  }

  double valueOf(double[] contrast) {
    return Vectors.dot(contrast, coefficients);
  }

  double errorOf(double[] contrast) {
    return Math.sqrt(Math.max(0, Vectors.dot(contrast, Spectrum.times(covariance, contrast))));
  }

  /** Returns the typical standard error of a slope. */
  double slopeError() {
    return Math.sqrt(
        IntStream.range(0, window.terms.size())
            .mapToDouble(i -> covariance.get(i, i))
            .average()
            .orElseThrow());
  }

  double[] slope() {
    return window.terms.slope(coefficients);
  }

  DMatrixRMaj hessian() {
    return window.terms.hessian(coefficients);
  }

  /** Returns the standard deviation of what the model leaves unexplained within a seed. */
  double noise() {
    return Math.sqrt(noise);
  }

  /** Returns whether it has seen enough seeds to know how their slopes differ. */
  boolean knowsNoise() {
    return spares[SLOPES] >= 1.5;
  }

  /** Returns how large a term surely is. */
  double leastSize(int term) {
    return Math.abs(coefficients[term]) - Tuning.PROBABLY * Math.sqrt(covariance.get(term, term));
  }
}
