package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.SearchSpace;
import dev.monro.random.RandomStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Predicate;

/**
 * Points around a centre, in opposite pairs along the axes of a frame: the slope then owes nothing
 * to the curvature. Where cross terms are fitted, each frame is turned at random, since points on
 * the axes cannot show them. Radii vary, so that higher powers can be told from the quadratic.
 */
final class Stencil {
  private final SearchSpace space;
  private final FeasibleSet feasible;
  private final RandomStream random;
  private final boolean turned;
  private final Deque<double[]> frame = new ArrayDeque<>();

  Stencil(SearchSpace space, RandomStream random, boolean turned) {
    this.space = space;
    this.feasible = new FeasibleSet(space);
    this.random = random;
    this.turned = turned;
  }

  /**
   * Returns so many points, none of which is the centre unless no other can be found. Most of those
   * that are to be avoided turn back.
   */
  List<double[]> next(int count, Region region, double[] centre, Predicate<double[]> avoided) {
    double[] origin = space.coordinates(centre);
    List<double[]> points = new ArrayList<>();
    for (int tries = 0; points.size() < count; tries++) {
      if (frame.isEmpty()) {
        refill(region);
      }
      double[] offset = region.offset(frame.remove());
      double radius = random.nextDouble(Tuning.INNER, 1) * (random.nextBoolean() ? 1 : -1);
      for (double length : new double[] {radius, -radius}) {
        DoubleFunction<double[]> target =
            share ->
                Vectors.of(origin.length, i -> inside(i, origin[i], share * length * offset[i]));
        boolean turnedBack =
            avoided.test(space.point(target.apply(1), centre)) && random.nextInt(4) > 0;
        double[] point =
            feasible.nearest(target.apply(turnedBack ? -0.5 : 1), region.axes(), centre);
        if (points.size() < count
            && (tries > 3 * count || (point != null && !Arrays.equals(point, centre)))) {
          points.add(requireNonNullElse(point, centre));
        }
      }
    }
    return points;
  }

  /**
   * Returns the point halfway from the centre to the mean of some others; the centre if there is
   * none.
   */
  double[] halfwayTo(List<double[]> others, Region region, double[] centre) {
    double[] origin = space.coordinates(centre);
    List<double[]> places = others.stream().map(space::coordinates).toList();
    double[] target =
        Vectors.of(
            origin.length,
            i ->
                (origin[i] + places.stream().mapToDouble(own -> own[i]).average().orElse(origin[i]))
                    / 2);
    return requireNonNullElse(feasible.nearest(target, region.axes(), centre), centre);
  }

  /**
   * Returns a point close to the centre, towards another; or that one, if integers leave none
   * between.
   */
  double[] near(double[] other, Region region, double[] centre) {
    double[] origin = space.coordinates(centre);
    double[] point =
        feasible.nearest(
            Vectors.along(origin, Tuning.NEAR, Vectors.along(space.coordinates(other), -1, origin)),
            region.axes(),
            centre);
    return point == null || Arrays.equals(point, centre) ? other : point;
  }

  /** A step that has next to no room goes half as far the other way. */
  private double inside(int i, double from, double step) {
    double room = Tuning.APPROACH * (step > 0 ? space.upper(i) - from : from - space.lower(i));
    double moved =
        Math.abs(step) <= room
            ? step
            : 4 * room > Math.abs(step) ? Math.copySign(room, step) : -step / 2;
    return Scalars.clamp(from + moved, space.lower(i), space.upper(i));
  }

  private void refill(Region region) {
    int size = space.size();
    List<double[]> axes = new ArrayList<>();
    for (int k = 0; k < size; k++) {
      if (turned && !region.isNarrowInteger(k)) {
        double[] axis =
            Vectors.of(size, i -> region.isNarrowInteger(i) ? 0 : random.nextGaussian());
        Vectors.orthogonalize(axis, axes, 1);
        axes.add(Vectors.times(1 / Vectors.length(axis), axis));
      } else {
        axes.add(Vectors.with(new double[size], k, 1));
      }
    }
    for (int k = 0; k < size; k++) {
      // Half the time an integer moves with another parameter, which shows their cross term.
      int other = random.nextInt(size);
      if (turned && region.isNarrowInteger(k) && other != k && random.nextBoolean()) {
        axes.get(k)[other] = random.nextBoolean() ? 1 : -1;
      }
    }
    while (!axes.isEmpty()) {
      frame.add(axes.remove(random.nextInt(axes.size())));
    }
  }
}
