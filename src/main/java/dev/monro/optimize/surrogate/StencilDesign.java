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
import java.util.stream.IntStream;

/**
 * Points around a centre, in opposite pairs along the axes of a frame: the slope then owes nothing
 * to the curvature. Where cross terms are fitted, each frame is turned at random. Radii vary, so
 * that cubes can be told from slopes.
 */
final class StencilDesign {
  private static final double LEAST_RADIUS = 0.6;
  private static final double MOST_RADIUS = 1.1;

  /** The radius of an inner pair, as a share of an outer one's. */
  private static final double INNER = 0.45;

  /** How much of the way to a bound a point goes, since a cost often has its pole there. */
  private static final double TOWARDS_BOUND = 0.8;

  private final SearchSpace space;
  private final FeasibleSet feasible;
  private final RandomStream random;
  private final boolean turned;
  private boolean probesInside;
  private int pairs;
  private Predicate<double[]> avoided = point -> false;
  private final Deque<double[]> frame = new ArrayDeque<>();

  StencilDesign(SearchSpace space, FeasibleSet feasible, RandomStream random, boolean turned) {
    this.space = space;
    this.feasible = feasible;
    this.random = random;
    this.turned = turned;
  }

  /** Takes the points that lie towards where failures gather. */
  void avoid(Predicate<double[]> points) {
    avoided = points;
  }

  /**
   * Takes whether every other pair should lie well inside the region. A quadratic fits a centre and
   * one ring around it whatever lies between them, so only inner points can show lack of fit there.
   */
  void probeInside(boolean wanted) {
    probesInside = wanted;
  }

  /** Returns so many points, none of which is the centre unless no other can be found. */
  List<double[]> next(int count, Region region, double[] centre) {
    double[] origin = space.coordinates(centre);
    List<double[]> points = new ArrayList<>();
    for (int tries = 0; points.size() < count; tries++) {
      if (frame.isEmpty()) {
        refill(region);
      }
      double[] offset = region.offset(frame.remove());
      double radius =
          random.nextDouble(LEAST_RADIUS, MOST_RADIUS) * (random.nextBoolean() ? 1 : -1);
      radius *= probesInside && ++pairs % 2 == 0 ? INNER : 1;
      for (double length : new double[] {radius, -radius}) {
        DoubleFunction<double[]> target =
            share ->
                Vectors.of(origin.length, i -> inside(i, origin[i], share * length * offset[i]));
        // Some points still try a barrier, which may have been set too near.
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

  /** Returns a point close to the centre, towards another. */
  double[] near(double[] other, Region region, double[] centre) {
    double[] origin = space.coordinates(centre);
    double[] point =
        feasible.nearest(
            Vectors.along(
                origin, NoiseProfile.NEAR, Vectors.along(space.coordinates(other), -1, origin)),
            region.axes(),
            centre);
    return point == null || Arrays.equals(point, centre) ? other : point;
  }

  /** A step that has next to no room goes half as far the other way. */
  private double inside(int i, double from, double step) {
    double room = step > 0 ? space.upper(i) - from : from - space.lower(i);
    double moved =
        Math.abs(step) <= TOWARDS_BOUND * room
            ? step
            : room > 0.3 * Math.abs(step) ? Math.copySign(TOWARDS_BOUND * room, step) : -step / 2;
    return Scalars.clamp(from + moved, space.lower(i), space.upper(i));
  }

  private void refill(Region region) {
    int size = space.size();
    List<double[]> axes = new ArrayList<>();
    int[] narrow = IntStream.range(0, size).filter(region::isNarrowInteger).toArray();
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
    for (int k : narrow) {
      // Half the time an integer moves with another parameter, which shows their cross term.
      int other = random.nextInt(size);
      if (turned && other != k && random.nextBoolean()) {
        axes.get(k)[other] = random.nextBoolean() ? 1 : -1;
      }
    }
    while (!axes.isEmpty()) {
      frame.add(axes.remove(random.nextInt(axes.size())));
    }
  }
}
