package dev.monro.optimize.gradient;

import dev.monro.math.Hadamard;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.EffortEstimate;
import dev.monro.method.GradientEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * Simultaneous perturbation (Spall, "Multivariate Stochastic Approximation Using a Simultaneous
 * Perturbation Gradient Approximation"): g(i) = (J(x + c d) - J(x - c d)) / (2 c d(i)), with c =
 * {@code perturbationSize} / k^0.101.
 *
 * <p>Published is Algorithm 2 of Zhou's thesis: d is uniform on (0, 1), whose inverse has no mean,
 * and the two sides are sampled independently. Improved, d is +1 or -1 and the sides share their
 * random numbers.
 */
@RegistryEntry(
    name = "spsa",
    doc = "Gradient descent on simultaneous perturbations; needs only noisy costs.")
public record Spsa(
    @Inline DescentSettings descent,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 1e6,
            doc =
                "Random directions averaged in an iteration: from 4 to 32 by the dimension, or 1"
                    + " when published.")
        @Nullable Integer perturbations,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc =
                "The first perturbation, in the parameters' own units. A twentieth of each one's"
                    + " scale, or 1 when published.")
        @Nullable Double perturbationSize,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Independent signs (the default), or rows of a Hadamard matrix, whose cross terms"
                    + " cancel over a cycle.")
        @Nullable Signs signs)
    implements Method<SimulationProblem, double[]> {

  /** How the directions of one iteration relate to each other. */
  public enum Signs {
    RANDOM,
    HADAMARD
  }

  private static final int MOST_ROWS = 256;

  private long samples(SimulationProblem problem) {
    return descent.samples(Math.max(1, problem.model().blockSize() / 16));
  }

  private int directions(SimulationProblem problem) {
    if (perturbations == null && signs == Signs.HADAMARD) {
      return Math.min(MOST_ROWS, Hadamard.order(problem.dimension()));
    }
    return perturbations != null
        ? perturbations
        : descent.isPublished() ? 1 : Math.max(4, Math.min(32, 2 * problem.dimension()));
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    return CentralDifferences.effort(problem.model(), 1000, directions(problem), samples(problem));
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    return start(problem, run, PerturbationScheme.of(descent));
  }

  /** Starts a search that perturbs in another paper's way. */
  public Search<double[]> start(
      SimulationProblem problem, RunContext run, PerturbationScheme style) {
    long samples = samples(problem);
    int directions = directions(problem);
    CentralDifferences differences =
        new CentralDifferences(problem, run, samples, style, perturbationSize);
    return new GradientDescent(
        new SampledObjective(
            problem,
            run,
            (point, draw) -> estimate(differences, directions, style.signs(), point, draw),
            samples * directions),
        descent);
  }

  private GradientEstimate estimate(
      CentralDifferences differences,
      int directions,
      boolean signed,
      double[] point,
      GradientEstimator.Draw draw) {
    double[] radii = differences.radii(draw.iteration());
    IntFunction<double[]> offsets = k -> offset(radii, signed, k, draw.perturbations());
    List<Moments> pairs = differences.sample(point, directions, offsets, draw.samples()::child);
    GradientEstimate gradient =
        GradientEstimate.of(
            IntStream.range(0, directions)
                .mapToObj(k -> gradient(pairs.get(k), offsets.apply(k)))
                .reduce(Moments::merge)
                .orElseThrow());
    return directions > 1 ? gradient : withRoughError(gradient, pairs.get(0), offsets.apply(0));
  }

  /** Returns one direction's gradient, followed by the objective. */
  private static Moments gradient(Moments pair, double[] offset) {
    double[] slopes =
        Vectors.of(offset.length, i -> offset[i] == 0 ? 0 : pair.mean(0) / (2 * offset[i]));
    return Moments.single(ArrayUtils.add(slopes, pair.mean(1)));
  }

  /**
   * One direction cannot show its own spread, but most of its difference comes from the other
   * coordinates.
   */
  private static GradientEstimate withRoughError(
      GradientEstimate gradient, Moments pair, double[] offset) {
    double noise = pair.count() > 1 ? pair.standardError(0) : 0;
    double error = StrictMath.hypot(noise, pair.mean(0) * Math.sqrt(1 - 1.0 / offset.length));
    return new GradientEstimate(
        gradient.value(),
        gradient.mean(),
        Vectors.of(offset.length, i -> offset[i] == 0 ? 0 : error / Math.abs(2 * offset[i])));
  }

  /** A cycle of Hadamard rows shares its random signs, which keeps every row a fair draw. */
  private double[] offset(double[] radii, boolean signed, int direction, StreamAddress address) {
    int order = signs == Signs.HADAMARD ? Hadamard.order(radii.length) : 1;
    RandomStream random = address.child(direction / order).open();
    return Vectors.of(
        radii.length,
        i ->
            radii[i]
                * Hadamard.entry(direction % order, i)
                * (!signed ? 1 - random.nextDouble() : random.nextLong() < 0 ? -1 : 1));
  }

  @Override
  public boolean onlyObserves() {
    return true;
  }
}
