package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.SearchSpace;
import dev.monro.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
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

  private final SearchSpace space;
  private final FeasibleSet feasible;
  private final RandomStream random;
  private final double[] lower;
  private final double[] ranges;
  private final SobolSequenceGenerator sobol;
  private final double[] shift;

  Box(SearchSpace space, RandomStream random) {
    this.space = space;
    this.random = random;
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
   * Returns so many points: the start, some on the diagonal, since parameters that are alike often
   * want alike values, and Sobol points.
   */
  List<double[]> spread(int count, double[] start) {
    int diagonal = space.size() > 2 ? Math.min(count / 3, space.size() / 2 + 1) : 1;
    List<double[]> points = new ArrayList<>(List.of(start));
    for (int k = 0; points.size() < count; k++) {
      double share = (k + 0.5) / diagonal;
      double[] point = k < diagonal ? at(Vectors.of(space.size(), i -> share), start) : next();
      if (k > Tuning.BATCH * count
          || (point != null && points.stream().noneMatch(other -> Arrays.equals(other, point)))) {
        points.add(requireNonNullElse(point, start));
      }
    }
    return points;
  }

  /** Returns the greatest corner, the middle and the least corner, with the choices of a point. */
  List<double[]> corners(double[] choices) {
    return DoubleStream.of(1, 0.5, 0)
        .mapToObj(share -> at(Vectors.of(space.size(), i -> share), choices))
        .filter(Objects::nonNull)
        .map(Objects::requireNonNull)
        .toList();
  }

  /**
   * Returns a point with some coordinates of one point, some of another, and now and then one that
   * is new; null if that fails.
   */
  double @Nullable [] crossed(double[] one, double[] other) {
    double[] first = shares(one);
    double[] second = shares(other);
    double blend = random.nextBoolean() ? 1 : random.nextDouble();
    boolean all = random.nextBoolean();
    return at(
        Vectors.of(
            first.length,
            i ->
                first[i]
                    + (all || random.nextBoolean() ? blend * (second[i] - first[i]) : 0)
                    + (random.nextInt(first.length) == 0
                        ? Tuning.FIRST_WIDTH * random.nextDouble() * random.nextGaussian()
                        : 0)),
        one);
  }

  /** Returns a random point near another, perhaps with other choices; null if that fails. */
  double @Nullable [] near(double[] point) {
    double[] shares = shares(point);
    double[] choices = point.clone();
    double step = Tuning.FIRST_WIDTH * random.nextDouble(0.1, 1);
    Arrays.stream(space.choices())
        .filter(choice -> random.nextInt(space.choices().length + 1) == 0)
        .forEach(choice -> choices[choice] = random.nextInt(space.levels(choice)));
    return at(Vectors.of(shares.length, i -> shares[i] + step * random.nextGaussian()), choices);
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
              double grain = space.isByFactors(i) ? 0 : space.grain(i, 0);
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
                    Vectors.of(space.levels(choice), level -> level == point[choice] ? 0.5 : 0))
            .flatMapToDouble(Arrays::stream);
    return DoubleStream.concat(Arrays.stream(shares(point)), levels)
        .map(share -> share / Math.sqrt(shift.length))
        .toArray();
  }
}
