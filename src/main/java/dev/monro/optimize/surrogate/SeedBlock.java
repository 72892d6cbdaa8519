package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The readings of one seed, split into three strata whose noise differs: their mean, which has the
 * seed's whole effect; the contrasts that a slope of the seed's own could explain; and the rest,
 * from which common random numbers take nearly all the noise.
 */
final class SeedBlock {
  /**
   * A direction in which the points spread less than this, in the region's units, shows no slope.
   */
  private static final double LEAST_SPREAD = 0.05;

  final int[] members;
  final double weight;

  /** How many readings' worth it has. */
  final double size;

  final double slopeFreedom;
  final double otherFreedom;
  final double[] meanTerms;
  final List<double[]> slopeRows = new ArrayList<>();
  final List<double[]> otherRows = new ArrayList<>();
  private final double[] roots;

  /** An orthonormal basis of the weighted, centred coordinates. */
  private final List<double[]> slopes = new ArrayList<>();

  /** A response's strata. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Split(double mean, double[] slopes, double[] others) {}

  /** Takes how far each reading counts as a degree of freedom. */
  SeedBlock(
      int[] members,
      List<double[]> units,
      List<double[]> allRows,
      double[] weights,
      IntToDoubleFunction worth,
      QuadraticTerms terms) {
    int count = members.length;
    this.members = members;
    this.roots = Vectors.of(count, k -> Math.sqrt(weights[members[k]]));
    this.weight = Vectors.dot(roots, roots);
    double[] worths = Vectors.of(count, k -> worth.applyAsDouble(members[k]));
    this.size = Arrays.stream(worths).sum();
    for (int i = 0; i < terms.size() && slopes.size() < count - 1; i++) {
      int axis = i;
      double[] rest = split(Vectors.of(count, k -> units.get(members[k])[axis])).others();
      double length = Vectors.length(rest);
      if (length > LEAST_SPREAD * Math.sqrt(weight / count)) {
        slopes.add(Vectors.of(count, k -> rest[k] / length));
      }
    }
    this.slopeFreedom =
        slopes.stream()
            .mapToDouble(slope -> Vectors.dot(worths, Vectors.of(count, k -> slope[k] * slope[k])))
            .sum();
    this.otherFreedom =
        Math.max(
            0,
            size
                - Vectors.dot(worths, Vectors.of(count, k -> roots[k] * roots[k])) / weight
                - slopeFreedom);
    List<double[]> rows = Arrays.stream(members).mapToObj(allRows::get).toList();
    this.meanTerms =
        Vectors.combination(
            terms.count(), Vectors.of(count, k -> roots[k] * roots[k] / weight), rows);
    for (int k = 0; k < count && count > 1; k++) {
      double[] row = new double[meanTerms.length];
      Vectors.add(row, roots[k], rows.get(k));
      Vectors.add(row, -roots[k], meanTerms);
      otherRows.add(row);
    }
    for (double[] slope : slopes) {
      double[] row = Vectors.combination(meanTerms.length, slope, otherRows);
      for (int k = 0; k < count; k++) {
        Vectors.add(otherRows.get(k), -slope[k], row);
      }
      slopeRows.add(row);
    }
  }

  /** Takes a value for each member. */
  Split split(double[] values) {
    double mean =
        values[0]
            + Vectors.dot(roots, Vectors.of(values.length, k -> roots[k] * (values[k] - values[0])))
                / weight;
    double[] rest = Vectors.of(values.length, k -> roots[k] * (values[k] - mean));
    return new Split(mean, Vectors.orthogonalize(rest, slopes, 1), rest);
  }
}
