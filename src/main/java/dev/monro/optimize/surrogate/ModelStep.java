package dev.monro.optimize.surrogate;

import dev.monro.math.Cholesky;
import dev.monro.math.HalfSpace;
import dev.monro.math.Scalars;
import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.SearchSpace;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The trust-region subproblem: the best point by a local model within some radii of the centre,
 * among those that may be simulated, whose constraints on means hold with confidence, and that keep
 * away from where failures gather. Where those constraints cannot be met so near, it goes as far
 * towards them as it can.
 */
final class ModelStep {
  private static final int MOST_DAMPINGS = 40;
  private static final int MOST_TANGENTS = 4;

  /**
   * A step goes this share of the way to a bound, unless that is within the next share of the
   * region.
   */
  private static final double TOWARDS_BOUND = 0.85;

  private static final double NEAR_BOUND = 0.3;

  private final SearchSpace space;
  private final FeasibleSet feasible;
  private final Region region;
  private final LocalModel model;
  private final double[] centre;
  private final double[] origin;
  private final double radius;
  private final Spectrum curvature;
  private final double leastCurvature;
  private double[] point;
  private double[] unit;
  private boolean limited;

  ModelStep(
      SearchSpace space,
      FeasibleSet feasible,
      Region region,
      LocalModel model,
      double[] centre,
      double radius) {
    this.space = space;
    this.feasible = feasible;
    this.region = region;
    this.model = model;
    this.centre = centre;
    this.origin = space.coordinates(centre);
    this.radius = radius;
    this.curvature = Spectrum.of(model.lagrangian.hessian());
    // A curvature is taken to be no less than its error, so that noise does not throw the step far.
    this.leastCurvature =
        Math.max(
            2 * model.lagrangian.errorOf(model.window.terms.rise(axis -> axis == 0)),
            model.constraints.isEmpty() ? 0 : 4 * model.lagrangian.slopeError());
    this.point = centre;
    this.unit = new double[space.size()];
    List<HalfSpace> barriers = model.window.barriers().stream().map(this::inCoordinates).toList();
    for (int round = 0;
        round < (model.constraints.isEmpty() ? 1 : MOST_TANGENTS)
            && (round == 0 || model.violation(unit) > 0 || round == 1);
        round++) {
      for (double share : new double[] {1, 0.5, 0.1, 0}) {
        if (solve(Stream.concat(barriers.stream(), tangents(share)).toList())
            || model.constraints.isEmpty()) {
          break;
        }
      }
    }
  }

  private HalfSpace inCoordinates(HalfSpace own) {
    double[] normal = region.slope(own.normal());
    return new HalfSpace(normal, own.limit() + Vectors.dot(normal, origin), own.equality());
  }

  private double[] slopeAt(LocalFit fit) {
    return Vectors.along(fit.slope(), 1, Spectrum.times(fit.hessian(), unit));
  }

  /**
   * Returns the constraints' tangents at the latest solution, asking to mend a share of what is
   * broken, and no more than is within reach.
   */
  private Stream<HalfSpace> tangents(double share) {
    return IntStream.range(0, model.constraints.size())
        .mapToObj(
            k -> {
              double[] slope = slopeAt(model.constraints.get(k));
              double room = Vectors.dot(slope, unit) - model.bound(k, unit);
              double reach = 0.9 * radius * Vectors.length(slope);
              return inCoordinates(
                  new HalfSpace(
                      slope,
                      room < 0 || model.isEquality(k)
                          ? share * Scalars.clamp(room, -reach, reach)
                          : room,
                      model.isEquality(k)));
            });
  }

  /** Damps the Newton step (Levenberg and Marquardt) until it is short enough. */
  private boolean solve(List<HalfSpace> cuts) {
    double[] slope = model.cost.slope();
    double steepness = Vectors.length(slope);
    double damping = 1e-7 * (steepness + Vectors.largestMagnitude(curvature.values())) + 1e-150;
    for (int attempt = 0; attempt < MOST_DAMPINGS; attempt++) {
      double added = damping;
      DMatrixRMaj root =
          curvature.scaled(value -> 1 / Math.sqrt(Math.max(value, leastCurvature) + added));
      DMatrixRMaj metric = CommonOps_DDRM.mult(region.axes(), root, null);
      FeasibleSet.Projection projection =
          feasible.projection(
              Vectors.along(
                  origin, -1, Spectrum.times(metric, Spectrum.transposeTimes(root, slope))),
              metric,
              cuts,
              origin,
              centre);
      projection.keepOffBounds(i -> region.width(i) * NEAR_BOUND, TOWARDS_BOUND);
      double[] relaxed = projection.relaxed();
      if (relaxed == null && attempt > 2 && !cuts.isEmpty()) {
        return false;
      }
      double length =
          relaxed == null ? Double.POSITIVE_INFINITY : Vectors.length(region.unit(relaxed, origin));
      if (length <= radius || damping > 10 * steepness) {
        double[] found = length <= 2 * radius ? projection.point() : null;
        if (found != null) {
          point = found;
          unit = region.unit(space.coordinates(found), origin);
          limited = length > radius / 2 && (attempt > 0 || !cuts.isEmpty());
        }
        return found != null;
      }
      damping =
          Math.max(
              Scalars.clamp(length / radius, 1.15, 3) * damping,
              Math.min(30 * damping, 0.03 * steepness / radius));
    }
    return false;
  }

  double[] point() {
    return point;
  }

  double[] unit() {
    return unit;
  }

  double length() {
    return Vectors.length(unit);
  }

  /** Returns how far it goes by the measure of the window: 1 is the edge of the region. */
  double reach() {
    return model.window.terms.turned() ? Vectors.length(unit) : Vectors.largestMagnitude(unit);
  }

  /** Returns whether the radius held it back. */
  boolean isLimited() {
    return limited;
  }

  Spectrum curvature() {
    return curvature;
  }

  double leastCurvature() {
    return leastCurvature;
  }

  double predictedFall() {
    return model.lagrangian.at(new double[unit.length]) - model.lagrangian.at(unit);
  }

  /** Returns the slope that the bounds hold back along each axis. */
  double[] slopesAtBounds() {
    double[] slope = slopeAt(model.lagrangian);
    double[] at = space.coordinates(point);
    return Vectors.of(
        at.length,
        i ->
            at[i] <= space.lower(i)
                ? Math.max(0, slope[i])
                : at[i] >= space.upper(i) ? Math.max(0, -slope[i]) : 0);
  }

  /**
   * Returns the multipliers of the constraints on means, by least squares on those that are about
   * to bind.
   */
  double[] multipliers() {
    double[] at = space.coordinates(point);
    List<double[]> normals = new ArrayList<>();
    for (int i = 0; i < at.length; i++) {
      if (at[i] <= space.lower(i) || at[i] >= space.upper(i)) {
        normals.add(Arrays.copyOfRange(region.axes().data, i * at.length, (i + 1) * at.length));
      }
    }
    int first = normals.size();
    for (int k = 0; k < model.constraints.size(); k++) {
      double[] slope = slopeAt(model.constraints.get(k));
      boolean near =
          model.isEquality(k)
              || model.bound(k, unit) > -model.margin(k, unit) - Vectors.length(slope);
      normals.add(near ? slope : new double[at.length]);
    }
    double[] pull = slopeAt(model.cost);
    double[] weights =
        Cholesky.solveGram(
            normals, Vectors.of(normals.size(), k -> -Vectors.dot(normals.get(k), pull)));
    return Vectors.of(
        model.constraints.size(),
        k ->
            model.isEquality(k)
                ? weights[first + k]
                : weights[first + k] == 0
                    ? 0
                    : Math.max(
                        weights[first + k],
                        model.constraints.size() == 1
                                && first == 0
                                && model.bound(k, unit) > -model.margin(k, unit)
                            ? 0.7 * Vectors.length(pull) / Vectors.length(normals.get(k))
                            : 0));
  }
}
