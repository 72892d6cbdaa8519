package dev.monro.optimize.surrogate;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;

/**
 * What {@link NewtonSearch} knows about one parameter: its slope, curvature and noise, how far to
 * probe, and how far to trust the model. The probes go just far enough that the curvature shows
 * through the noise.
 */
final class Axis {
  /** How many standard errors of the curvature a probe should show. */
  private static final double VISIBLE = 3;

  /**
   * The least radius, as a share of the distance by which one seed alone would misplace the
   * optimum.
   */
  private static final double NOISE_SHARE = 0.2;

  /** The most that a probe need rise, in standard deviations of the cost. */
  private static final double MOST_RISE = 2;

  private static final double STEP_SHARE = 0.1;
  private static final double ROOM_SHARE = 0.4;
  private static final double MEMORY = 0.7;
  private static final double FIRST_RADIUS = 0.3;
  private static final double MOST_GROWTH = 3;
  private static final double MOST_SHRINKAGE = 0.25;
  private static final double LEAST_RADIUS = 1e-7;
  private static final double SETBACK_SHARE = 0.3;

  final Parameter parameter;
  final Pooled curvature = new Pooled();
  double slope;

  /** The variances of one seed's slope, and of its second difference. */
  double slopeNoise;

  double bendNoise;
  double trust;

  /** The offsets of the two probes; equal if there is room for only one. */
  double near;

  double far;
  private double radius;
  private double freedom;
  private double streak;
  private boolean flat;

  Axis(Parameter parameter) {
    this.parameter = parameter;
    this.trust = parameter.scale();
    this.radius = parameter.scale() * FIRST_RADIUS;
  }

  boolean isFixed() {
    return parameter.lower() == parameter.upper();
  }

  /** Puts a probe on each side, or both on the side where there is room. */
  void place(double x) {
    double below = x - parameter.lower();
    double above = parameter.upper() - x;
    double room = Math.min(below, above);
    double least =
        parameter.integer() ? 1 : LEAST_RADIUS * Math.max(Math.abs(x), 1e-3 * parameter.scale());
    radius = Math.min(Math.max(radius, least), Math.max(below, above));
    if (room >= radius / 4 && room >= least) {
      // A cost often soars at a bound, so a probe stops short of it.
      near = whole(Math.min(radius, ROOM_SHARE * room));
      far = -near;
    } else {
      double side = above >= below ? 1 : -1;
      near = side * whole(Math.min(radius, Math.max(below, above)) / 2);
      far = parameter.integer() && 2 * Math.abs(near) > Math.max(below, above) ? near : 2 * near;
    }
  }

  private double whole(double offset) {
    return parameter.integer() ? Math.max(1, Math.floor(offset)) : offset;
  }

  void retreat() {
    radius = Math.abs(near) / 4;
  }

  /**
   * Shrinks the box after a step that lost so much. Probes that rose about as far were beyond where
   * a quadratic fits.
   */
  void setBack(double step, double loss) {
    trust =
        Math.max(
            parameter.integer() ? 1 : Double.MIN_NORMAL,
            SETBACK_SHARE * Math.max(Math.abs(step), Math.min(trust, 4 * Math.abs(near))));
    if (curvature.mean() * near * near / 2 > SETBACK_SHARE * loss) {
      retreat();
      forget();
    }
  }

  private void forget() {
    freedom = 0;
    curvature.forget();
  }

  /**
   * Takes each seed's cost at the centre and at the probes, and how much of the last step's
   * knowledge is out of date.
   */
  void measure(double[] centre, double[] atNear, double[] atFar, double change) {
    int count = centre.length;
    double[] bends =
        Vectors.of(
            count,
            k ->
                near == far
                    ? 0
                    : 2
                        * ((atFar[k] - centre[k]) / far - (atNear[k] - centre[k]) / near)
                        / (far - near));
    Moments found =
        Moments.of(
            count,
            Vectors.of(count, k -> (atNear[k] - centre[k]) / near - bends[k] * near / 2),
            bends);
    double unit = near * near / 2;
    slope = found.mean(0);
    flat = slope == 0 && found.mean(1) == 0 && !(found.variance(0) > 0);
    if (count > 1) {
      slopeNoise = pool(slopeNoise, found.variance(0), count - 1, change);
      bendNoise = pool(bendNoise, found.variance(1) * unit * unit, count - 1, change);
      freedom = Math.min(freedom + count - 1, Math.max(3, count));
    }
    streak =
        MEMORY * streak
            + (slopeNoise > 0 ? Scalars.clamp(slope / Math.sqrt(slopeNoise / count), -2, 2) : 0);
    curvature.update(found.mean(1), bendNoise / (unit * unit) / count, 0.05 + 0.5 * change);
  }

  /**
   * Two seeds say little about a variance, so the last iterations have a say; less after a long
   * step.
   */
  private double pool(double before, double found, double degrees, double change) {
    double old = change > 0.9 ? Math.min(before, 30 * found) : before;
    return (freedom * old + degrees * found) / (freedom + degrees);
  }

  /** Returns the square of the recent slopes' sum, in units of what noise alone would give. */
  double persistence() {
    return streak * streak * (1 - MEMORY * MEMORY);
  }

  /** Returns a curvature that errs on the side of short steps. */
  double stiffness() {
    return Math.max(Math.max(curvature.mean(), curvature.error()), Double.MIN_NORMAL);
  }

  boolean isHeldAt(double x) {
    return isFixed()
        || (x == parameter.lower() && slope > 0)
        || (x == parameter.upper() && slope < 0);
  }

  /**
   * Sets the next radius, after a step from x that was based on this many seeds, of a run that has
   * so many in all, where the cost has this spread.
   */
  void adapt(double x, double step, int seeds, double seedsInAll, double spread) {
    double used = Math.abs(near);
    double bend = Math.max(Math.abs(curvature.mean()), curvature.error());
    double wanted = 0;
    if (bend > 0) {
      double visible =
          VISIBLE
              * Math.max(
                  curvature.error(), 1.5 * Math.sqrt(bendNoise / seedsInAll) * 2 / (used * used));
      wanted = Math.max(wanted, used * Math.sqrt(visible / bend));
    }
    if (slopeNoise > 0 && !isHeldAt(x) && slope * slope < 9 * slopeNoise) {
      wanted = Math.max(wanted, NOISE_SHARE * Math.sqrt(slopeNoise) / stiffness());
    }
    // Probes that rise far above the cost's own noise are beyond what noise can call for, and may
    // have hit a wall.
    double rise = Math.abs(curvature.mean()) * used * used / 2;
    double ceiling = MOST_RISE * spread;
    if (rise > 0) {
      wanted = Math.min(wanted, used * Math.sqrt(ceiling / rise));
    }
    wanted = Math.max(wanted, Math.abs(step) * STEP_SHARE);
    boolean blind =
        flat
            || (slope * slope * seeds < 4 * slopeNoise
                && Math.abs(curvature.mean()) < 2 * curvature.error()
                && seeds <= 4
                && rise < ceiling / 2);
    radius =
        (far == -near ? 1 : 2)
            * (blind ? MOST_GROWTH * used : Scalars.clamp(wanted, MOST_SHRINKAGE * used, 2 * used));
    radius = Math.min(radius, 1e9 * parameter.scale());
    if (rise > 5 * ceiling && used > 2 * wanted && (!parameter.integer() || used > 1)) {
      forget();
    }
    trust =
        Math.max(
            Math.min(trust, Math.max(trust / 2, 4 * Math.max(radius, Math.abs(step)))),
            parameter.integer() ? Math.max(1, radius) : radius);
  }
}
