package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.random.SobolSequenceGenerator;

/**
 * The volume that some points dominate, up to a factor, as a mean over rays from a reference point
 * (Zhang and Golovin, "Random Hypervolume Scalarizations for Provable Multi-Objective Black Box
 * Optimization"). Less is better in every objective.
 */
final class Hypervolume {
  private final double[] reference;
  private final double[] ranges;
  private final List<double[]> rays;

  /** For each ray, the volume as far as the points so far reach along it. */
  private final double[] reached;

  /** Puts the reference a little beyond the worst values of a front, so that its ends count. */
  Hypervolume(List<double[]> front) {
    int size = front.get(0).length;
    List<DoubleSummaryStatistics> spans =
        IntStream.range(0, size)
            .mapToObj(k -> front.stream().mapToDouble(own -> own[k]).summaryStatistics())
            .toList();
    ranges =
        Vectors.of(
            size,
            k ->
                Math.max(
                    spans.get(k).getMax() - spans.get(k).getMin(),
                    1e-9 * Math.abs(spans.get(k).getMax()) + 1e-100));
    reference = Vectors.of(size, k -> spans.get(k).getMax() + Tuning.RIDGE * ranges[k]);
    SobolSequenceGenerator sobol = new SobolSequenceGenerator(2);
    sobol.nextVector();
    // Heights that are uniform give rays that are uniform on a sphere.
    rays =
        Stream.generate(sobol::nextVector)
            .limit((long) Tuning.CANDIDATES * size * size)
            .map(
                share -> {
                  double level = size == 2 ? 1 : Math.sqrt(1 - share[1] * share[1]);
                  double angle = share[0] * Math.PI / 2;
                  return Arrays.copyOf(
                      new double[] {
                        level * StrictMath.cos(angle), level * StrictMath.sin(angle), share[1]
                      },
                      size);
                })
            .toList();
    reached = new double[rays.size()];
  }

  /** Returns the points that no other beats in every objective. Of equals, the first stays. */
  static <T> List<T> front(List<T> all, Function<T, double[]> costs) {
    List<T> front = new ArrayList<>();
    for (T own : all) {
      if (front.stream().noneMatch(other -> covers(costs.apply(other), costs.apply(own)))) {
        front.removeIf(other -> covers(costs.apply(own), costs.apply(other)));
        front.add(own);
      }
    }
    return front;
  }

  private static boolean covers(double[] one, double[] other) {
    for (int k = 0; k < one.length; k++) {
      if (one[k] > other[k]) {
        return false;
      }
    }
    return true;
  }

  private double[] reach(double[] costs) {
    return Vectors.of(
        rays.size(),
        ray -> {
          double length = Double.POSITIVE_INFINITY;
          for (int k = 0; k < costs.length; k++) {
            length =
                Math.min(
                    length, Math.max(0, reference[k] - costs[k]) / ranges[k] / rays.get(ray)[k]);
          }
          return length * length * (costs.length == 2 ? 1 : length);
        });
  }

  void add(double[] costs) {
    double[] reach = reach(costs);
    Arrays.setAll(reached, ray -> Math.max(reached[ray], reach[ray]));
  }

  /** Adds up to so many points, each the one that adds the most volume, and returns them. */
  <T> List<T> addBest(List<T> candidates, Function<T, double[]> costs, long most) {
    List<double[]> reaches = candidates.stream().map(costs).map(this::reach).toList();
    List<T> picked = new ArrayList<>();
    while (picked.size() < most) {
      double[] gains = reaches.stream().mapToDouble(this::gain).toArray();
      int best =
          IntStream.range(0, gains.length)
              .filter(k -> gains[k] > 0)
              .reduce((a, b) -> gains[b] > gains[a] ? b : a)
              .orElse(-1);
      if (best < 0) {
        break;
      }
      picked.add(candidates.get(best));
      add(costs.apply(candidates.get(best)));
    }
    return picked;
  }

  private double gain(double[] reach) {
    double gain = 0;
    for (int ray = 0; ray < reach.length; ray++) {
      gain += Math.max(0, reach[ray] - reached[ray]);
    }
    return gain;
  }
}
