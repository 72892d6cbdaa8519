package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import dev.monro.optimize.SearchSpace;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * An ellipsoid, as the map {@code offset = axes * u} from the unit ball to offsets in the search's
 * coordinates. Each axis stays as near to its own parameter as the orientation allows.
 */
final class Region {
  /**
   * A region reaches no further along a parameter without bounds than this many scales, or a few
   * times the way it has come.
   */
  private static final double WIDEST = 1e3;

  private static final double THINNEST = 1e-10;

  /** Within this many whole numbers, an integer is probed along its own axis. */
  private static final double NARROW = 1.5;

  private final double[] widths;
  private final boolean[] narrow;
  private final DMatrixRMaj axes;
  private final DMatrixRMaj inverse;

  /** Takes the ellipsoid's matrix, and fits it to the bounds and the integers around a centre. */
  private Region(DMatrixRMaj shape, SearchSpace space, double[] centre) {
    int size = space.size();
    double[] given = Vectors.of(size, i -> Math.sqrt(shape.get(i, i)));
    narrow = new boolean[size];
    widths =
        Vectors.of(
            size,
            i -> {
              double width =
                  Scalars.clamp(
                      given[i],
                      1e-13 * (1 + Math.abs(centre[i])),
                      Math.min(0.6 * space.range(i), Math.max(WIDEST, 4 * Math.abs(centre[i]))));
              narrow[i] = width <= NARROW * space.grain(i, centre[i]);
              return Math.max(width, space.grain(i, centre[i]));
            });
    DMatrixRMaj correlation = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        correlation.set(
            i,
            k,
            i == k
                ? 1
                : narrow[i] || narrow[k]
                    ? 0
                    : shape.get(Math.min(i, k), Math.max(i, k)) / (given[i] * given[k]));
      }
    }
    Spectrum spectrum = Spectrum.of(correlation);
    axes = spectrum.map(value -> Math.sqrt(Math.max(value, THINNEST)));
    inverse = spectrum.map(value -> 1 / Math.sqrt(Math.max(value, THINNEST)));
    CommonOps_DDRM.multRows(widths, axes);
    CommonOps_DDRM.divideCols(inverse, widths);
  }

  static Region of(double[] widths, SearchSpace space, double[] centre) {
    return new Region(
        CommonOps_DDRM.diag(Vectors.of(widths.length, i -> widths[i] * widths[i])), space, centre);
  }

  /** Returns the image of this region under a map of its unit ball. */
  Region stretched(DMatrixRMaj map, SearchSpace space, double[] centre) {
    DMatrixRMaj image = CommonOps_DDRM.mult(axes, map, null);
    return new Region(CommonOps_DDRM.multTransB(image, image, null), space, centre);
  }

  double width(int i) {
    return widths[i];
  }

  boolean isNarrowInteger(int i) {
    return narrow[i];
  }

  DMatrixRMaj axes() {
    return axes;
  }

  double[] offset(double[] unit) {
    return Spectrum.times(axes, unit);
  }

  double[] unit(double[] coordinates, double[] centre) {
    return Spectrum.times(inverse, Vectors.along(coordinates, -1, centre));
  }

  /** Returns a gradient on the unit ball as one in the search's coordinates. */
  double[] slope(double[] unitSlope) {
    return Spectrum.transposeTimes(inverse, unitSlope);
  }
}
