package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.SearchSpace;
import dev.monro.random.RandomStream;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The bounds and choices as a unit cube. Along a parameter without bounds it reaches one scale
 * either way from the start.
 */
final class Box {
  private static final int SOBOL_DIMENSIONS = 1000;

  /** Two levels of a choice are this far apart, where a numeric parameter's bounds are 1 apart. */
  private static final double BETWEEN_LEVELS = 0.6;

  private final SearchSpace space;
  private final FeasibleSet feasible;
  private final double[] lower;
  private final double[] ranges;
  private final SobolSequenceGenerator sobol;
  private final double[] shift;

  Box(SearchSpace space, RandomStream random) {
    this.space = space;
    this.feasible = new FeasibleSet(space);
    this.lower =
        Vectors.of(
            space.size(), i -> space.isBounded(i) ? space.lower(i) : Math.max(space.lower(i), -1));
    this.ranges =
        Vectors.of(
            space.size(),
            i -> (space.isBounded(i) ? space.upper(i) : Math.min(space.upper(i), 1)) - lower[i]);
    this.shift = Vectors.of(space.size() + space.choices().length, i -> random.nextDouble());
    this.sobol = new SobolSequenceGenerator((int) Scalars.clamp(shift.length, 1, SOBOL_DIMENSIONS));
  }

  double range(int i) {
    return ranges[i];
  }

  /**
   * Returns the next of a randomly shifted Sobol sequence, moved to where it may be simulated; null
   * if that fails.
   */
  double @Nullable [] next() {
    double[] cube = sobol.nextVector();
    double[] shifted = Vectors.of(shift.length, i -> (cube[i % cube.length] + shift[i]) % 1);
    double[] choices = space.problem().start();
    for (int k = 0; k < space.choices().length; k++) {
      choices[space.choices()[k]] = Math.floor(shifted[k] * space.levels(space.choices()[k]));
    }
    return at(Arrays.copyOfRange(shifted, space.choices().length, shifted.length), choices);
  }

  /**
   * Returns the point at some shares of each range, which gives the whole numbers at the bounds
   * their due.
   */
  double @Nullable [] at(double[] shares, double[] choices) {
    double[] target =
        Vectors.of(
            lower.length,
            i -> {
              double grain = space.parameter(i).log() ? 0 : space.grain(i, 0);
              return Scalars.clamp(
                  lower[i] - grain / 2 + shares[i] * (ranges[i] + grain),
                  space.lower(i),
                  space.upper(i));
            });
    return feasible.nearest(target, CommonOps_DDRM.diag(ranges), choices);
  }

  double[] shares(double[] point) {
    double[] coordinates = space.coordinates(point);
    return Vectors.of(lower.length, i -> (coordinates[i] - lower[i]) / ranges[i]);
  }

  /**
   * Returns a point's place in a box whose diagonal is about 1, with a coordinate for each level of
   * a choice.
   */
  double[] embedded(double[] point) {
    DoubleStream levels =
        Arrays.stream(space.choices())
            .mapToObj(
                choice ->
                    Vectors.of(
                        space.levels(choice),
                        level -> level == point[choice] ? BETWEEN_LEVELS / Math.sqrt(2) : 0))
            .flatMapToDouble(Arrays::stream);
    return DoubleStream.concat(Arrays.stream(shares(point)), levels)
        .map(share -> share / Math.sqrt(shift.length))
        .toArray();
  }
}
