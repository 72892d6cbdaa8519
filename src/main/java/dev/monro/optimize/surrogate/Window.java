package dev.monro.optimize.surrogate;

import dev.monro.math.HalfSpace;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.MatrixMultProduct_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The readings around a centre, as a regression sees them: in the region's own units, weighted by
 * nearness, and grouped by seed.
 */
final class Window {

  final QuadraticTerms terms;
  final List<Reading> readings = new ArrayList<>();
  final List<double[]> units = new ArrayList<>();
  final List<double[]> failures = new ArrayList<>();

  /** Each reading's terms. */
  final List<double[]> rows;

  final double[] weights;

  /** The readings that count fully. */
  private final int[] core;

  private final UnaryOperator<double[]> placing;

  final List<SeedBlock> blocks;

  /**
   * The terms' products over the contrasts that a seed's own slope could explain, and over the
   * rest.
   */
  final DMatrixRMaj slopeProducts;

  final DMatrixRMaj otherProducts;
  private @Nullable List<HalfSpace> barriers;

  /**
   * Where differences are exact, a reading's error is only the model's lack of fit, which does grow
   * with its distance. The weights are then true precisions, and far readings fix what near ones
   * leave open.
   */
  Window(
      List<Reading> all,
      SearchSpace space,
      Region region,
      double[] centre,
      QuadraticTerms terms,
      boolean exact) {
    this.terms = terms;
    double[] origin = space.coordinates(centre);
    List<Reading> alike =
        all.stream().filter(reading -> space.sameChoices(reading.point(), centre)).toList();
    this.placing = point -> region.unit(space.coordinates(point), origin);
    List<double[]> places = alike.stream().map(Reading::point).map(placing).toList();
    double[] distances = Vectors.of(places.size(), k -> terms.distance(places.get(k)));
    double[] sorted = distances.clone();
    Arrays.sort(sorted);
    IntToDoubleFunction reach =
        count -> sorted.length == 0 ? 0 : sorted[Math.min(sorted.length - 1, count)];
    // Readings count fully further out if they are few, and fade beyond that as the eighth power of
    // their distance.
    double full =
        exact
            ? Tuning.WINDOW
            : Scalars.clamp(reach.applyAsDouble(terms.count()), Tuning.WINDOW, 2 * Tuning.WINDOW);
    double farthest =
        exact ? Scalars.clamp(reach.applyAsDouble(3 * terms.count()), full, 30 * full) : 2 * full;
    DoubleStream.Builder nearness = DoubleStream.builder();
    for (int k = 0; k < distances.length; k++) {
      if (distances[k] <= farthest) {
        (alike.get(k).isOk() ? units : failures).add(places.get(k));
        if (alike.get(k).isOk()) {
          readings.add(alike.get(k));
          nearness.add(FastMath.pow(Math.min(1, full / distances[k]), exact ? 6 : 8));
        }
      }
    }
    double[] near = nearness.build().toArray();
    this.core = IntStream.range(0, near.length).filter(k -> near[k] == 1).toArray();
    rows = units.stream().map(terms::at).toList();
    double usual = readings.stream().mapToLong(Reading::count).max().orElse(1);
    weights = Vectors.of(near.length, k -> near[k] * (double) readings.get(k).count() / usual);
    Collection<List<Integer>> bySeed =
        IntStream.range(0, near.length)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    k -> readings.get(k).seed(), LinkedHashMap::new, Collectors.toList()))
            .values();
    for (List<Integer> members : exact ? List.<List<Integer>>of() : bySeed) {
      // One seed's errors are alike at neighbouring points, so a crowd of its readings counts as
      // one stencil.
      double share =
          Math.min(1, (2 * terms.size() + 6) / members.stream().mapToDouble(k -> near[k]).sum());
      members.forEach(
          k -> {
            near[k] *= share;
            weights[k] *= share;
          });
    }
    blocks =
        bySeed.stream()
            .map(
                members ->
                    new SeedBlock(
                        members.stream().mapToInt(Integer::intValue).toArray(),
                        units,
                        rows,
                        weights,
                        k -> exact ? 1 : near[k],
                        terms))
            .toList();
    slopeProducts =
        products(
            blocks.stream().flatMap(block -> block.slopeRows.stream()).toList(), terms.count());
    otherProducts =
        products(
            blocks.stream().flatMap(block -> block.otherRows.stream()).toList(), terms.count());
  }

  static DMatrixRMaj products(List<double[]> rows, int width) {
    DMatrixRMaj products = new DMatrixRMaj(width, width);
    if (!rows.isEmpty()) {
      MatrixMultProduct_DDRM.inner_reorder_upper(
          new DMatrixRMaj(rows.toArray(double[][]::new)), products);
      CommonOps_DDRM.symmUpperToFull(products);
    }
    return products;
  }

  /** Returns how many readings' worth it holds. */
  double size() {
    return Arrays.stream(weights).sum();
  }

  /**
   * Returns a response, kept within a few times the range that it has in the core, so that a far
   * pole or cliff cannot outweigh that.
   */
  double[] tamed(double[] values) {
    DoubleSummaryStatistics range =
        Arrays.stream(core).mapToDouble(k -> values[k]).summaryStatistics();
    if (core.length < 2L * terms.size() + 2 || range.getMax() == range.getMin()) {
      return values;
    }
    return Vectors.of(
        values.length,
        k -> {
          double margin =
              (range.getMax() - range.getMin())
                  * Math.max(1, Vectors.dot(units.get(k), units.get(k)));
          return Scalars.clamp(values[k], range.getMin() - margin, range.getMax() + margin);
        });
  }

  double[] unit(double[] point) {
    return placing.apply(point);
  }

  /** Returns whether failures gather within the region. */
  boolean bordersOnFailures() {
    return barriers().stream()
        .anyMatch(barrier -> Vectors.dot(barrier.normal(), barrier.normal()) < 1);
  }

  /** Returns what keeps a step away from the failures, in the region's units. */
  List<HalfSpace> barriers() {
    if (barriers == null) {
      barriers = FailureBarriers.of(failures, units);
    }
    return barriers;
  }
}
