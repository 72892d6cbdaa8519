package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Spectrum;
import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Adapts a region to what its model shows. Its shape follows the curvature, so that the cost rises
 * alike in all directions. Its size follows the step, as in any trust-region method, and then the
 * noise: it grows until the curvature shows, and shrinks while the model lacks fit or a smaller
 * region would lose nothing.
 */
final class RegionUpdate {
  /** Standard errors at which a curvature or a constraint's slope is taken to show. */
  private static final double SIGNIFICANT = 3;

  /** Standard errors at which lack of fit stops growth, and shrinks the region. */
  private static final double SUSPECTED = 1.5;

  private static final double SHOWN = 2.2;

  /** Lack of fit under this share of the rise, or of the noise, does no harm. */
  private static final double IMMATERIAL = 0.1;

  /**
   * The rise to the region's edge, in standard deviations of the noise, beyond which it shrinks;
   * under half of it, it may grow.
   */
  private static final double CLEAR = 3;

  /** The size of an axis's cube, beside its square, from which a quadratic is a poor guide. */
  private static final double LOPSIDED = 0.3;

  private static final double SHRINK = 0.5;
  private static final double TRIM = 0.75;
  private static final double GROW = 1.4;

  /** Beside a constraint on a mean, a stride too far lands where a probability has no slope. */
  private static final double GROW_CAUTIOUSLY = 1.1;

  private static final double MOST_STRETCH = 2;
  private static final double MOST_RESHAPING = 4;

  /**
   * The power of a curvature by which its direction is narrowed: 0.5 would make the region round at
   * once.
   */
  private static final double RESHAPING_RATE = 0.35;

  private final LocalModel model;
  private final LocalFit fit;
  private final ModelStep step;
  private final int size;
  private final double rise;
  private final double riseError;
  private final boolean striding;
  private final double factor;

  /**
   * Takes whether the step before fell far short of its promise, and whether differences have no
   * noise.
   */
  RegionUpdate(
      LocalModel model,
      ModelStep step,
      Region region,
      boolean failed,
      boolean exact,
      NoiseProfile profile) {
    this.model = model;
    this.fit = model.lagrangian;
    this.step = step;
    this.size = step.unit().length;
    // Integers that are already one apart cannot be probed more closely.
    boolean allNarrow = IntStream.range(0, size).allMatch(region::isNarrowInteger);
    double[] contrast = fit.terms().rise(axis -> allNarrow || !region.isNarrowInteger(axis));
    this.rise = Math.abs(fit.valueOf(contrast));
    this.riseError = fit.errorOf(contrast);
    this.striding = !failed && (step.isLimited() || step.reach() > 1);
    this.factor =
        failed
            ? (model.leastSlopeEvidence() < SIGNIFICANT ? 1 / GROW_CAUTIOUSLY : SHRINK)
            : exact ? exactFactor() : noisyFactor(profile);
  }

  private double stride() {
    return model.constraints.isEmpty() ? GROW : GROW_CAUTIOUSLY;
  }

  /** A model that is flat has shown nothing, so the region looks further. */
  private double exactFactor() {
    return striding
        ? (step.isLimited() ? stride() : 1)
        : step.predictedFall() + rise > 0 || isHeldByBounds(0)
            ? Scalars.clamp(2 * step.reach(), SHRINK, 1)
            : GROW;
  }

  private boolean isHeldByBounds(double noise) {
    return Arrays.stream(step.slopesAtBounds()).allMatch(slope -> slope > CLEAR * noise);
  }

  private double noisyFactor(NoiseProfile profile) {
    LackOfFit lack = fit.lackOfFit();
    double noise = Double.isNaN(lack.pureError()) ? fit.noise() : lack.pureError();
    double misfit = lack.size() > IMMATERIAL * Math.max(rise, noise) ? lack.errors() : 0;
    boolean curved = isCurved();
    boolean faint =
        !profile.vanishes()
            && misfit < SUSPECTED
            && (!curved
                || ((profile.persists() || !fit.terms().turned()) && rise < CLEAR / 2 * noise));
    // A constraint's slope is all that holds the search to its boundary, so the region stays wide
    // enough to show it.
    double clarity = model.leastSlopeEvidence();
    if (clarity < 2 * SIGNIFICANT && misfit < 2 * SHOWN) {
      return clarity < SIGNIFICANT ? GROW_CAUTIOUSLY : 1;
    }
    if (striding) {
      return misfit < SHOWN && (step.isLimited() || faint) ? stride() : 1;
    }
    if (rise > CLEAR * noise || isHeldByBounds(noise)) {
      return Scalars.clamp(
          Math.max(step.reach(), Math.sqrt(CLEAR * noise / (rise + Double.MIN_NORMAL))),
          SHRINK,
          1 / GROW_CAUTIOUSLY);
    }
    if (misfit > SIGNIFICANT && lack.size() > LOPSIDED * Math.max(rise, noise)) {
      return SHRINK;
    }
    // Where the noise vanishes with the distance, the region need only hold the optimum's own
    // uncertainty.
    boolean ample =
        profile.vanishes()
            && curved
            && step.reach() < 0.5
            && rise > (SIGNIFICANT + 1) * fit.slopeError();
    return misfit > SHOWN || ample || model.window.bordersOnFailures()
        ? TRIM
        : faint ? 1 / TRIM : 1;
  }

  /** Returns whether the curvature shows through the noise. */
  boolean isCurved() {
    return rise > SIGNIFICANT * riseError;
  }

  /** Returns how far the cost rises to the region's edge. */
  double rise() {
    return rise;
  }

  /** Returns whether only more observations can help. */
  boolean isSettled() {
    return !striding && factor >= 1;
  }

  /** Returns the map of the unit ball onto the next region. */
  DMatrixRMaj map() {
    DMatrixRMaj effects =
        step.curvature().map(value -> StrictMath.hypot(value, step.leastCurvature()));
    double[] held = step.slopesAtBounds();
    IntStream.range(0, size)
        .forEach(
            i ->
                effects.add(
                    i,
                    i,
                    striding
                        ? 0
                        : Math.min(held[i], MOST_RESHAPING * MOST_RESHAPING * effects.get(i, i))));
    Spectrum spectrum = Spectrum.of(effects);
    DoubleUnaryOperator log = value -> StrictMath.log(Math.max(value, Double.MIN_NORMAL));
    double usual = Arrays.stream(spectrum.values()).map(log).average().orElseThrow();
    DMatrixRMaj map =
        spectrum.map(
            value ->
                factor
                    * Scalars.clamp(
                        StrictMath.exp(RESHAPING_RATE * (usual - log.applyAsDouble(value))),
                        1 / MOST_RESHAPING,
                        MOST_RESHAPING));
    double[] way = step.unit();
    if (striding && fit.terms().turned() && step.length() > 1) {
      DMatrixRMaj stretch = CommonOps_DDRM.identity(size);
      CommonOps_DDRM.multAddTransB(
          (Math.min(MOST_STRETCH, step.length()) - 1) / Vectors.dot(way, way),
          DMatrixRMaj.wrap(size, 1, way),
          DMatrixRMaj.wrap(size, 1, way),
          stretch);
      return CommonOps_DDRM.mult(stretch, map, null);
    }
    CommonOps_DDRM.multRows(
        Vectors.of(
            size,
            axis ->
                striding
                    ? Scalars.clamp(Math.abs(way[axis]), 1, MOST_STRETCH)
                    : isLopsided(axis) ? TRIM : 1),
        map);
    return map;
  }

  private boolean isLopsided(int axis) {
    double[] cube = fit.terms().cube(axis);
    return Math.abs(fit.valueOf(cube)) - SHOWN * fit.errorOf(cube)
        > LOPSIDED * Math.abs(fit.valueOf(fit.terms().rise(own -> own == axis)));
  }
}
