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
 * alike in all directions. Its size follows the step, as in any trust-region method. Once the
 * centre has settled, it shrinks while the model lacks fit or a smaller region would lose nothing,
 * and grows only where that would overcome the noise.
 */
final class RegionUpdate {
  private final LocalModel model;
  private final LocalFit fit;
  private final QuadraticTerms terms;
  private final ModelStep step;
  private final Nugget nugget;
  private final boolean striding;
  private final double riseError;
  private final double factor;

  /** How far the cost rises to the region's edge. */
  final double rise;

  /**
   * Takes whether the step before fell far short of its promise, and whether differences have no
   * noise.
   */
  RegionUpdate(
      LocalModel model,
      ModelStep step,
      Region region,
      Nugget nugget,
      boolean failed,
      boolean wavering,
      boolean exact) {
    this.nugget = nugget;
    this.model = model;
    this.fit = model.lagrangian;
    this.terms = model.window.terms;
    this.step = step;
    // Integers that are already one apart cannot be probed more closely.
    boolean allNarrow = IntStream.range(0, terms.size()).allMatch(region::isNarrowInteger);
    double[] contrast = terms.rise(axis -> allNarrow || !region.isNarrowInteger(axis));
    this.rise = Math.abs(fit.valueOf(contrast));
    this.riseError = fit.errorOf(contrast);
    this.striding = !failed && !wavering && (step.isLimited() || step.reach() > 1);
    this.factor =
        failed
            ? Tuning.SHRINK
            : striding
                ? (step.isLimited() || (!exact && isFaint()) ? stride() : 1)
                : exact ? withoutNoise() : withNoise();
  }

  /** Beside a constraint on a mean, a stride too far lands where a probability has no slope. */
  private double stride() {
    return model.constraints.isEmpty() ? Tuning.GROW : Math.sqrt(Math.sqrt(Tuning.GROW));
  }

  /** A model that is flat has shown nothing, so the region looks further. */
  private double withoutNoise() {
    return step.predictedFall() + rise > 0 || isHeldByBounds(0)
        ? Scalars.clamp(2 * step.reach(), Tuning.SHRINK, 1)
        : Tuning.GROW;
  }

  private boolean isHeldByBounds(double noise) {
    return Arrays.stream(step.slopesAtBounds()).allMatch(slope -> slope > Tuning.CLEARLY * noise);
  }

  private boolean isFaint() {
    return !nugget.vanishes(fit)
        && (rise < Tuning.CLEARLY * riseError
            || rise
                < Math.min(
                    Tuning.RISE * nugget.size(fit), Tuning.MOST_RISE / 2 * fit.slopeError()));
  }

  private double withNoise() {
    double gently = Math.sqrt(Tuning.SHRINK);
    if (isLopsided(terms.fourth(), rise) || model.window.bordersOnFailures()) {
      return gently;
    }
    if (isHeldByBounds(nugget.size(fit))) {
      return 1;
    }
    if (rise > Tuning.MOST_RISE * fit.slopeError()) {
      return Scalars.clamp(step.reach(), gently, 1);
    }
    if (isFaint()) {
      return stride();
    }
    double needed =
        Math.max(
            nugget.vanishes(fit) ? 0 : Tuning.RISE * nugget.size(fit),
            Tuning.LEAST_RISE * fit.slopeError());
    return Scalars.clamp(
        Math.max(step.reach(), Math.sqrt(needed / (rise + Double.MIN_NORMAL))), Tuning.SHRINK, 1);
  }

  private boolean isLopsided(int term, double beside) {
    return fit.leastSize(term) > Tuning.MISFIT * Math.abs(beside);
  }

  /** Returns whether only more observations can help. */
  boolean isSettled() {
    return !striding && factor >= 1;
  }

  /** Returns the map of the unit ball onto the next region. */
  DMatrixRMaj map() {
    int size = terms.size();
    double most = 1 / (Tuning.SHRINK * Tuning.SHRINK);
    DMatrixRMaj effects = step.curvature.map(value -> StrictMath.hypot(value, step.leastCurvature));
    double[] held = step.slopesAtBounds();
    IntStream.range(0, size)
        .forEach(
            i ->
                effects.add(
                    i, i, striding ? 0 : Math.min(held[i], most * most * effects.get(i, i))));
    Spectrum spectrum = Spectrum.of(effects);
    DoubleUnaryOperator log = value -> StrictMath.log(Math.max(value, Double.MIN_NORMAL));
    double usual = Arrays.stream(spectrum.values()).map(log).average().orElseThrow();
    DMatrixRMaj map =
        spectrum.map(
            value ->
                factor
                    * Scalars.clamp(
                        StrictMath.exp(Tuning.RESHAPING * (usual - log.applyAsDouble(value))),
                        1 / most,
                        most));
    double[] way = step.unit();
    if (striding && terms.crossed() && step.reach() > 1) {
      // A long step stretches the region along itself.
      DMatrixRMaj stretch = CommonOps_DDRM.identity(size);
      DMatrixRMaj column = DMatrixRMaj.wrap(size, 1, way);
      CommonOps_DDRM.multAddTransB(
          (Math.min(Tuning.STEP, step.reach()) - 1) / Vectors.dot(way, way),
          column,
          column,
          stretch);
      return CommonOps_DDRM.mult(stretch, map, null);
    }
    CommonOps_DDRM.multRows(
        Vectors.of(
            size,
            axis ->
                striding
                    ? Scalars.clamp(Math.abs(way[axis]), 1, Tuning.STEP)
                    : isLopsided(terms.cube(axis), fit.valueOf(terms.rise(own -> own == axis)))
                        ? Math.sqrt(Tuning.SHRINK)
                        : 1),
        map);
    return map;
  }
}
