package dev.monro.optimize.gradient;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.EffortEstimate;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Differences of the objective between two points either side of a centre, for SPSA and finite
 * differences.
 */
final class CentralDifferences {
  /** The coordinates of the batches that are in memory at once. */
  private static final int MOST_COORDINATES = 1 << 22;

  private final SimulationProblem problem;
  private final RunContext run;
  private final long samples;
  private final PerturbationScheme style;
  private final double[] firstRadii;

  /**
   * Takes the size of the first perturbation in the parameters' own units, or null for a share of
   * each scale.
   */
  CentralDifferences(
      SimulationProblem problem,
      RunContext run,
      long samples,
      PerturbationScheme style,
      @Nullable Double size) {
    boolean published = !style.common();
    this.problem = problem;
    this.run = run;
    this.samples = samples;
    this.style = style;
    double radius = Objects.requireNonNullElse(size, published ? 1 : 0.05);
    this.firstRadii =
        Vectors.of(
            problem.dimension(),
            i -> radius * (size == null && !published ? problem.parameters().get(i).scale() : 1));
    run.record("perturbation-size", radius);
  }

  /** Returns the effort of iterations that each sample so many differences. */
  static EffortEstimate effort(Simulation model, long iterations, int differences, long samples) {
    return new EffortEstimate(
        iterations,
        2.0 * differences * samples * model.transitions(),
        differences * Scalars.ceilDiv(samples, model.blockSize()));
  }

  /**
   * Returns how far to perturb each parameter. Improved, that is never more than half the way
   * between its bounds.
   */
  double[] radii(long iteration) {
    double shrinkage = StrictMath.pow(iteration + 1.0, -style.decay());
    return Vectors.of(
        firstRadii.length,
        i -> {
          Parameter parameter = problem.parameters().get(i);
          // The two sides of an integer lie a whole number apart, and at least 1.
          double radius =
              parameter.step() > 0
                  ? parameter.step()
                      * Math.max(1, Math.rint(2 * shrinkage * firstRadii[i] / parameter.step()))
                      / 2
                  : shrinkage * firstRadii[i];
          return !style.common()
              ? radius
              : Math.min(radius, (parameter.upper() - parameter.lower()) / 2);
        });
  }

  /**
   * Samples {@code count} differences side by side, and returns the moments of each: the
   * difference, then the mean of the two sides.
   *
   * @param offsets the offset of each difference from the point
   * @param addresses the stream of each
   */
  List<Moments> sample(
      double[] point,
      int count,
      IntFunction<double[]> offsets,
      IntFunction<StreamAddress> addresses) {
    List<Moments> found = new ArrayList<>();
    int slice = Math.max(1, MOST_COORDINATES / point.length);
    for (int first = 0; first < count; first += slice) {
      found.addAll(
          run.sample(
              IntStream.range(first, Math.min(count, first + slice))
                  .mapToObj(k -> batch(point, offsets.apply(k), addresses.apply(k)))
                  .toList()));
    }
    return found;
  }

  private SampleBatch batch(double[] point, double[] offset, StreamAddress address) {
    double[] centre = style.common() ? inward(point, offset) : point;
    double[] above = problem.feasible(Vectors.along(centre, 1, offset));
    double[] below = problem.feasible(Vectors.along(centre, -1, offset));
    StreamAddress other = style.common() ? address : address.child(-1);
    Simulation model = problem.model();
    return new SampleBatch(
        samples,
        model.blockSize(),
        2 * model.transitions(),
        (block, count) -> {
          double[] high = model.observe(above, address.child(block), count);
          double[] low = model.observe(below, other.child(block), count);
          return Moments.of(
              count,
              Vectors.of(count, k -> high[k] - low[k]),
              Vectors.of(count, k -> (high[k] + low[k]) / 2));
        });
  }

  /** Moves the centre away from the bounds until both sides fit, so that neither is cut short. */
  private double[] inward(double[] point, double[] offset) {
    return Vectors.of(
        point.length,
        i -> {
          Parameter parameter = problem.parameters().get(i);
          return Scalars.clamp(
              point[i],
              parameter.lower() + Math.abs(offset[i]),
              parameter.upper() - Math.abs(offset[i]));
        });
  }
}
