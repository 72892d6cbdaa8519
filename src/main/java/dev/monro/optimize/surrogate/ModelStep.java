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
 * among those that may be simulated, meet the constraints on means with a margin, and keep away
 * from where failures gather. Where those constraints cannot be met so near, it goes as far towards
 * them as it can.
 */
final class ModelStep {
  private static final int MOST_DAMPINGS = 40;

  private final SearchSpace space;
  private final FeasibleSet feasible;
  private final Region region;
  private final LocalModel model;
  private final double[] centre;
  private final double[] origin;
  private final double radius;

  /**
   * A curvature is taken to be no less than its error, so that noise does not throw the step far.
   */
  final double leastCurvature;

  final Spectrum curvature;
  private double[] point;
  private double[] unit;
  private boolean limited;

  ModelStep(SearchSpace space, Region region, LocalModel model, double[] centre, double radius) {
    this.space = space;
    this.feasible = new FeasibleSet(space);
    this.region = region;
    this.model = model;
    this.centre = centre;
    this.origin = space.coordinates(centre);
    this.radius = radius;
    this.curvature = Spectrum.of(model.lagrangian.hessian());
    this.leastCurvature =
        Tuning.PROBABLY
            * Math.max(
                model.lagrangian.errorOf(model.window.terms.rise(axis -> axis == 0)),
                (model.constraints.isEmpty() ? 0 : 2) * model.lagrangian.slopeError());
    this.point = centre;
    this.unit = new double[space.size()];
    List<HalfSpace> barriers = model.window.barriers().stream().map(this::inCoordinates).toList();
    // Each round takes the constraints' tangents at the solution before.
    for (int round = 0; round < (model.constraints.isEmpty() ? 1 : 3); round++) {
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

  /** Returns a fit's slope at the step's end. */
  double[] slopeOf(LocalFit fit) {
    return Vectors.along(fit.slope(), 1, Spectrum.times(fit.hessian(), unit));
  }

  /** Asks to mend a share of what is broken, and no more than is within reach. */
  private Stream<HalfSpace> tangents(double share) {
    return IntStream.range(0, model.constraints.size())
        .mapToObj(
            k -> {
              double[] slope = slopeOf(model.constraints.get(k));
              Level level = model.level(k, unit);
              double room =
                  Vectors.dot(slope, unit)
                      - level.excess()
                      - (model.isEquality(k) ? 0 : level.margin());
              double reach = Tuning.APPROACH * radius * Vectors.length(slope);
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
      projection.keepOffBounds(i -> region.width(i) * Tuning.INNER / 2, Tuning.APPROACH);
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
              Math.min(30 * damping, steepness / radius / 30));
    }
    return false;
  }

  double[] point() {
    return point;
  }

  double[] unit() {
    return unit;
  }

  /** Returns how far it goes; 1 is the edge of the region. */
  double reach() {
    return model.window.terms.distance(unit);
  }

  /** Returns whether the radius held it back. */
  boolean isLimited() {
    return limited;
  }

  double predictedFall() {
    return model.lagrangian.at(new double[unit.length]) - model.lagrangian.at(unit);
  }

  /** Returns the slope that the bounds hold back along each axis. */
  double[] slopesAtBounds() {
    double[] slope = slopeOf(model.lagrangian);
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
   * to bind, and on the bounds that do.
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
      double[] slope = slopeOf(model.constraints.get(k));
      Level level = model.level(k, unit);
      normals.add(
          model.isEquality(k) || level.excess() + 2 * level.margin() + Vectors.length(slope) > 0
              ? slope
              : new double[at.length]);
    }
    double[] pull = slopeOf(model.cost);
    double[] weights =
        Cholesky.solveGram(
            normals, Vectors.of(normals.size(), k -> -Vectors.dot(normals.get(k), pull)));
    return Vectors.of(
        model.constraints.size(),
        k -> model.isEquality(k) ? weights[first + k] : Math.max(0, weights[first + k]));
  }
}
