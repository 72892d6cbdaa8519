package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.SimulationProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The mixed second derivatives of {@link NewtonSearch}, where there are few enough pairs of
 * parameters to probe.
 */
final class CrossTerms {
  static final double SEEDS_PER_PROBE = 2.5;

  /**
   * Up to this many seeds, all probe the pairs, so that every second derivative has the same luck.
   */
  static final int FEW_SEEDS = 2;

  private static final int LEAST_ITERATIONS = 30;
  private static final int MOST_PAIRS = 500;

  private final List<Axis> axes;
  private final List<Pair> pairs = new ArrayList<>();

  private record Pair(int first, int second, Pooled derivative) {}

  CrossTerms(List<Axis> axes, long observations) {
    this.axes = axes;
    long all = (long) axes.size() * (axes.size() - 1) / 2;
    for (int i = 0;
        i < axes.size()
            && all <= MOST_PAIRS
            && all * LEAST_ITERATIONS <= 1.5 * (double) observations;
        i++) {
      for (int k = 0; k < i; k++) {
        if (!axes.get(i).isFixed() && !axes.get(k).isFixed()) {
          pairs.add(new Pair(i, k, new Pooled()));
        }
      }
    }
  }

  int count() {
    return pairs.size();
  }

  int seeds(int ofStencil) {
    return Math.max(Math.min(ofStencil, FEW_SEEDS), (int) (ofStencil / SEEDS_PER_PROBE));
  }

  List<double[]> points(SimulationProblem problem, double[] x) {
    return pairs.stream()
        .map(
            pair ->
                problem.feasible(
                    Vectors.of(
                        x.length,
                        i -> x[i] + (i == pair.first || i == pair.second ? axes.get(i).near : 0))))
        .toList();
  }

  /**
   * Takes the costs at the centre, at each axis's near and far probes, and at the pairs' points.
   */
  void measure(double[] centre, double[][] probes, double[][] corners, double change) {
    for (int p = 0; p < pairs.size(); p++) {
      Pair pair = pairs.get(p);
      double[] corner = corners[p];
      double area = axes.get(pair.first).near * axes.get(pair.second).near;
      double twist =
          IntStream.range(0, corner.length)
              .mapToDouble(
                  k ->
                      corner[k]
                          - probes[2 * pair.first][k]
                          - probes[2 * pair.second][k]
                          + centre[k])
              .average()
              .orElseThrow();
      Axis first = axes.get(pair.first);
      Axis second = axes.get(pair.second);
      double noise = 8 / 3.0 * Math.sqrt(first.bendNoise * second.bendNoise) / corner.length;
      if (Double.isFinite(twist)) {
        pair.derivative.update(twist / area, noise / (area * area), 0.05 + 0.5 * change);
      }
    }
  }

  /**
   * Returns the terms that stand clear of their errors, with zeros on the diagonal; no rows if
   * there are none.
   */
  double[][] matrix() {
    double[][] matrix = new double[pairs.isEmpty() ? 0 : axes.size()][axes.size()];
    for (Pair pair : pairs) {
      double mean = pair.derivative.mean();
      double share = Math.abs(mean) > 1.2 * pair.derivative.error() ? 1 : 0;
      double most =
          0.999
              * Math.sqrt(axes.get(pair.first).stiffness())
              * Math.sqrt(axes.get(pair.second).stiffness());
      matrix[pair.first][pair.second] =
          matrix[pair.second][pair.first] = Scalars.clamp(share * mean, -most, most);
    }
    return matrix;
  }
}
