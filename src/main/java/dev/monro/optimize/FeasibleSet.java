package dev.monro.optimize;

import dev.monro.math.HalfSpace;
import dev.monro.math.Scalars;
import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The points that may be simulated: within the bounds, whole where they must be, and meeting the
 * constraints on parameters. It projects onto them by quadratic programs on the constraints'
 * tangents, and rounds integers one at a time, going back where that leads nowhere.
 */
public final class FeasibleSet {
  private static final int MOST_TANGENTS = 25;
  private static final int MOST_STARTS = 200;

  /** The programs that one rounding may solve, besides two for each parameter. */
  private static final int MOST_BACKTRACKS = 60;

  private final SearchSpace space;
  private final List<Constraint> constraints;
  private final boolean hasReals;

  public FeasibleSet(SearchSpace space) {
    this.space = space;
    this.constraints = space.problem().constraints().onParameters();
    this.hasReals = IntStream.range(0, space.size()).anyMatch(i -> space.parameter(i).step() == 0);
  }

  /** Returns the start, or if that may not be simulated a point near it that may. */
  public static double[] nearestToStart(SimulationProblem problem) {
    if (problem.constraints().allow(problem.start())) {
      return problem.start();
    }
    SearchSpace space = new SearchSpace(problem);
    FeasibleSet set = new FeasibleSet(space);
    RandomStream random = StreamAddress.of(0).open();
    for (int k = 0; k < MOST_STARTS && space.size() > 0; k++) {
      double spread = 0.05 * k;
      double[] target =
          Vectors.of(
              space.size(),
              i -> Scalars.clamp(spread * random.nextGaussian(), space.lower(i), space.upper(i)));
      double[] point = set.nearest(target, CommonOps_DDRM.identity(space.size()), problem.start());
      if (point != null) {
        return point;
      }
    }
    throw new BadInputException(
        "No point within the bounds was found that meets problem.constraints; the start breaks "
            + Wording.some(
                problem.constraints().onParameters().stream()
                    .filter(own -> !own.holds(problem.start()))
                    .map(own -> Wording.quote(own.text()))
                    .toList(),
                5)
            + ". Loosen them, or give a start that meets them.");
  }

  /** Returns a point near some coordinates that are within the bounds; null if none is found. */
  public double @Nullable [] nearest(double[] target, DMatrixRMaj metric, double[] choices) {
    double[] rounded = space.point(target, choices);
    return allows(rounded)
        ? rounded
        : new Projection(target, metric, List.of(), target, choices).point();
  }

  /**
   * A simulator may check an inequality as it is written, so no rounding is forgiven where a real
   * parameter could avoid it.
   */
  private boolean allows(double[] point) {
    return space.problem().constraints().allow(point)
        && (!hasReals
            || constraints.stream().allMatch(own -> own.isEquality() || own.excess(point) <= 0));
  }

  /**
   * The search for {@code target + metric * v} with the shortest v.
   *
   * @param cuts further conditions on the coordinates
   * @param from where the first tangents are taken
   */
  public Projection projection(
      double[] target, DMatrixRMaj metric, List<HalfSpace> cuts, double[] from, double[] choices) {
    return new Projection(target, metric, cuts, from, choices);
  }

  public final class Projection {
    private final double[] target;
    private final DMatrixRMaj metric;
    private final List<HalfSpace> cuts;
    private final double[] from;
    private final double[] choices;
    private final double[] lower = Vectors.of(space.size(), space::lower);
    private final double[] upper = Vectors.of(space.size(), space::upper);
    private int programs = MOST_BACKTRACKS + 2 * space.size();

    private Projection(
        double[] target,
        DMatrixRMaj metric,
        List<HalfSpace> cuts,
        double[] from,
        double[] choices) {
      this.target = target;
      this.metric = metric;
      this.cuts = cuts;
      this.from = from;
      this.choices = choices;
    }

    /**
     * Goes only a share of the way to a bound that is not yet near, since a cost often has its pole
     * there.
     */
    public void keepOffBounds(IntToDoubleFunction near, double share) {
      for (int i = 0; i < from.length; i++) {
        if (space.parameter(i).step() == 0) {
          lower[i] =
              from[i] - lower[i] > near.applyAsDouble(i)
                  ? from[i] - share * (from[i] - lower[i])
                  : lower[i];
          upper[i] =
              upper[i] - from[i] > near.applyAsDouble(i)
                  ? from[i] + share * (upper[i] - from[i])
                  : upper[i];
        }
      }
    }

    /** Returns the coordinates as if no parameter had to be whole; null if none are found. */
    public double @Nullable [] relaxed() {
      double[] at = from;
      for (int round = 0; round < MOST_TANGENTS; round++) {
        List<HalfSpace> conditions = new ArrayList<>(cuts);
        for (Constraint constraint : constraints) {
          conditions.add(tangent(constraint, at, round > 0));
        }
        // Later rounds only mend what the constraints' curvature has broken, which converges where
        // projecting again may not.
        at = project(round < 2 ? target : at, conditions);
        if (at == null
            || allows(space.relaxed(at, choices))
            || (round > 2 && space.problem().constraints().allow(space.relaxed(at, choices)))) {
          return at;
        }
      }
      return null;
    }

    private double @Nullable [] project(double[] origin, List<HalfSpace> conditions) {
      int size = space.size();
      List<HalfSpace> scaled = new ArrayList<>();
      conditions.forEach(
          own ->
              scaled.add(
                  new HalfSpace(
                      Spectrum.transposeTimes(metric, own.normal()),
                      -own.excess(origin),
                      own.equality())));
      for (int i = 0; i < size; i++) {
        double[] row = Arrays.copyOfRange(metric.data, i * size, (i + 1) * size);
        if (Double.isFinite(upper[i])) {
          scaled.add(new HalfSpace(row, upper[i] - origin[i], lower[i] == upper[i]));
        }
        if (Double.isFinite(lower[i]) && lower[i] < upper[i]) {
          scaled.add(
              new HalfSpace(Vectors.along(new double[size], -1, row), origin[i] - lower[i], false));
        }
      }
      double[] shortest = HalfSpace.nearestToOrigin(scaled, size);
      if (shortest == null) {
        return null;
      }
      double[] found = Vectors.along(origin, 1, Spectrum.times(metric, shortest));
      return Vectors.of(
          size,
          i -> {
            double rounding = 1e-12 * (Math.abs(origin[i]) + Math.abs(found[i]));
            return found[i] <= lower[i] + rounding
                ? lower[i]
                : found[i] >= upper[i] - rounding ? upper[i] : found[i];
          });
    }

    private HalfSpace tangent(Constraint constraint, double[] at, boolean strict) {
      double[] point = space.relaxed(at, choices);
      double excess = constraint.excess(point);
      double[] slope =
          Vectors.of(
              at.length,
              i -> {
                double step = 1e-5 * (1 + Math.abs(at[i]));
                double[] below = Vectors.with(at, i, Math.max(space.lower(i), at[i] - step));
                double[] above = Vectors.with(at, i, Math.min(space.upper(i), at[i] + step));
                return (constraint.excess(space.relaxed(above, choices))
                        - constraint.excess(space.relaxed(below, choices)))
                    / (above[i] - below[i]);
              });
      double room =
          !strict || constraint.isEquality()
              ? 0
              : 1e-11
                  * IntStream.range(0, at.length)
                      .filter(i -> space.parameter(i).step() == 0)
                      .mapToDouble(i -> Math.abs(slope[i]) * (1 + Math.abs(at[i])))
                      .sum();
      return new HalfSpace(slope, Vectors.dot(slope, at) - excess - room, constraint.isEquality());
    }

    /** Returns the point; null if none is found. */
    public double @Nullable [] point() {
      double[] relaxed = programs-- > 0 ? relaxed() : null;
      if (relaxed == null) {
        return null;
      }
      int i =
          IntStream.range(0, relaxed.length)
              .filter(k -> space.parameter(k).step() > 0 && lower[k] < upper[k])
              .boxed()
              .filter(
                  k ->
                      Math.abs(
                              space.value(k, relaxed[k])
                                  - space.parameter(k).nearest(space.value(k, relaxed[k])))
                          > 1e-7 * space.parameter(k).step())
              .findFirst()
              .orElse(-1);
      if (i < 0) {
        return whole(relaxed);
      }
      double value = space.value(i, relaxed[i]);
      double least = lower[i];
      double most = upper[i];
      Parameter own = space.parameter(i);
      for (boolean down :
          own.nearest(value) < value ? List.of(true, false) : List.of(false, true)) {
        // Without constraints the nearest whole number is taken as it is, which spares a search
        // that could not fail.
        double whole = space.coordinate(i, own.nearest(value + (down ? -0.5 : 0.5) * own.step()));
        boolean free = constraints.isEmpty() && cuts.isEmpty();
        lower[i] = down && !free ? least : whole;
        upper[i] = down || free ? whole : most;
        double[] point = point();
        if (point != null) {
          return point;
        }
      }
      lower[i] = least;
      upper[i] = most;
      return null;
    }

    private double @Nullable [] whole(double[] relaxed) {
      double[] point = space.point(relaxed, choices);
      return space.problem().constraints().allow(point) ? point : null;
    }
  }
}
