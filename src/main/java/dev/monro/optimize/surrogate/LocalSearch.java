package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNull;

import dev.monro.math.HalfSpace;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A trust-region search in one basin, on regressions over all the readings near its centre (after
 * Chang, Hong and Wan, "Stochastic Trust-Region Response-Surface Method (STRONG)").
 */
final class LocalSearch {
  /**
   * Cross terms are fitted up to this many parameters, or up to twice as many if the budget is
   * ample.
   */
  private static final int CROSSED = 12;

  /** Standard errors by which a reading must beat the centre to take its place. */
  private static final double SURE = 3;

  /** The share of its promise below which a step has failed. */
  private static final double POOR_RATIO = 0.1;

  /** It has converged once the cost varies over the region by this share of what it did. */
  private static final double CONVERGED = 1e-9;

  /**
   * With constraints on means, the share of a settled batch that observes the centre on seeds of
   * its own.
   */
  private static final double LEVEL_SHARE = 0.7;

  /** How far a step may go, in the region's radii. */
  private static final double RADIUS = 2;

  /** A move beyond this share of a radius is checked against the centre before it. */
  private static final double NOTABLE_MOVE = 0.3;

  /** Once the centre has settled, a batch is this fraction of all before it. */
  private static final int SETTLED_GROWTH = 6;

  private static final int LEAST_BATCHES = 3;

  /** A large budget is cut into no more batches than this, which keeps a cluster busy. */
  private static final double MOST_BATCHES = 150;

  private final SearchSpace space;
  private final FeasibleSet feasible;
  private final History history;
  private final QuadraticTerms terms;
  private final StencilDesign design;
  private final BatchPlan plan;
  private final Multipliers multipliers;
  private final boolean constrained;
  private Region region;
  private double[] centre;
  private double[] before;

  private @Nullable LocalModel model;
  private double promise;
  private double moved;
  private double largestChange;
  private double estimate = Double.NaN;
  private double violation;
  private long used;
  private int stalls;
  private @Nullable EffectFigures figures;
  private boolean settled;
  private boolean converged;

  LocalSearch(SearchSpace space, History history, double[] start, double[] widths) {
    int size = space.size();
    this.space = space;
    this.feasible = new FeasibleSet(space);
    this.history = history;
    this.terms =
        new QuadraticTerms(
            size,
            size <= 2 * CROSSED,
            size <= CROSSED || (size <= 2 * CROSSED && history.total() > (long) size * size),
            size <= CROSSED);
    this.design = new StencilDesign(space, feasible, history.random(), terms.turned());
    this.plan = new BatchPlan(space, history, design);
    this.centre = start;
    this.before = start;
    this.region = Region.of(widths, space, space.coordinates(start));
    this.multipliers = new Multipliers(space.problem().constraints().onMeans().size());
    this.constrained = multipliers.values().length > 0;
    this.violation = constrained ? Double.POSITIVE_INFINITY : 0;
  }

  /** Returns the readings in a batch while the centre moves. */
  static int leastBatch(SearchSpace space, History history) {
    return History.BATCH_UNIT
        * (int)
            Math.max(
                1,
                Math.round(
                    Math.max(2.0 * space.size() + 4, (double) history.total() / MOST_BATCHES)
                        / History.BATCH_UNIT));
  }

  /** Takes a first step on what others have observed, if that is enough. */
  LocalSearch primed() {
    if (window().size() > 2 * space.size() + 2) {
      refit(false);
    }
    return this;
  }

  /** Observes one batch of at most so many readings, and moves. */
  void advance(long most) {
    int stencil = 2 * space.size() + 1;
    long wanted =
        Math.max(
            leastBatch(space, history),
            settled ? History.BATCH_UNIT * (used / SETTLED_GROWTH / History.BATCH_UNIT) : 0);
    if (terms.turned() || most < stencil) {
      // A small budget is cut into a few batches, though none then covers every direction.
      wanted =
          Math.min(
              wanted,
              History.BATCH_UNIT * Math.max(1, (used + most) / LEAST_BATCHES / History.BATCH_UNIT));
    }
    int count = (int) (most < wanted + History.BATCH_UNIT / 2 ? most : wanted);
    boolean staying = moved < 1 && !history.isExact();
    int singles =
        staying && multipliers.anyBinds()
            ? (int)
                Scalars.clamp(
                    LEVEL_SHARE * count * Math.min(1, LEAST_BATCHES * progress()),
                    0,
                    Math.max(0, count - stencil))
            : 0;
    List<Reading> found =
        plan.observe(
            count,
            singles,
            staying && !history.mayBeExact() && most + used > 2L * LEAST_BATCHES * stencil,
            moved > NOTABLE_MOVE || history.mayBeExact()
                ? List.of(centre, before)
                : List.of(centre),
            region,
            this::merit);
    used += found.size();
    refit(!judge(found));
  }

  private double progress() {
    return (double) history.used() / (double) history.total();
  }

  /**
   * Moves to a point that is surely better than the centre, and returns whether the last step kept
   * its promise.
   */
  private boolean judge(List<Reading> found) {
    Map<Long, Double> atCentre = new HashMap<>();
    found.stream()
        .filter(reading -> reading.isOk() && Arrays.equals(reading.point(), centre))
        .forEach(reading -> atCentre.put(reading.seed(), merit(reading)));
    if (atCentre.isEmpty()) {
      return leaveFailingCentre(found);
    }
    Map<DoubleBuffer, DoubleSummaryStatistics> excesses = new LinkedHashMap<>();
    found.stream()
        .filter(reading -> reading.isOk() && atCentre.containsKey(reading.seed()))
        .forEach(
            reading ->
                excesses
                    .computeIfAbsent(
                        DoubleBuffer.wrap(reading.point()), fresh -> new DoubleSummaryStatistics())
                    .accept(merit(reading) - requireNonNull(atCentre.get(reading.seed()))));
    double noise =
        history.isExact()
            ? 0
            : model == null
                ? Double.POSITIVE_INFINITY
                : Math.max(
                    model.lagrangian.noise() * Math.max(1, moved),
                    model.lagrangian.knowsNoise() ? 0 : Math.abs(promise));
    ToDoubleFunction<DoubleSummaryStatistics> bound =
        own -> own.getAverage() + SURE * noise * Math.sqrt(2.0 / (double) own.getCount());
    DoubleSummaryStatistics fall = excesses.get(DoubleBuffer.wrap(before));
    boolean kept =
        fall == null
            || Arrays.equals(before, centre)
            || bound.applyAsDouble(fall) >= POOR_RATIO * Math.max(0, promise)
            || violation > 0;
    kept &= model == null || moved < NOTABLE_MOVE || !model.underestimatesConstraints(found);
    // The best reading may break a constraint on means, so only the model moves the centre then.
    if (!constrained) {
      excesses.entrySet().stream()
          .filter(own -> bound.applyAsDouble(own.getValue()) < 0)
          .min(Comparator.comparingDouble(own -> bound.applyAsDouble(own.getValue())))
          .ifPresent(best -> centre = best.getKey().array());
    } else if (!kept) {
      centre = before;
    }
    return kept;
  }

  private boolean leaveFailingCentre(List<Reading> found) {
    Optional<Reading> best =
        found.stream().filter(Reading::isOk).min(Comparator.comparingDouble(this::merit));
    boolean worked =
        history.readings().stream()
            .anyMatch(reading -> reading.isOk() && Arrays.equals(reading.point(), centre));
    // A seed on which everything fails says nothing about the place.
    if (worked
        || (best.isEmpty()
            && !Arrays.equals(before, centre)
            && found.stream().anyMatch(reading -> Arrays.equals(reading.point(), before)))) {
      return true;
    }
    centre = model != null ? before : best.map(Reading::point).orElse(centre);
    return model == null;
  }

  private Window window() {
    return new Window(history.readings(), space, region, centre, terms, history.isExact());
  }

  private void refit(boolean failed) {
    Window window = window();
    before = centre;
    if (window.readings.isEmpty()) {
      // Nothing near here works, so look further out.
      region =
          region.stretched(
              CommonOps_DDRM.diag(Vectors.of(space.size(), i -> 2)),
              space,
              space.coordinates(centre));
      return;
    }
    LocalModel fitted =
        new LocalModel(window, history, space.problem().constraints(), multipliers.values());
    // Beside a constraint on a mean, steps shorten as the budget runs out, so that the last lands
    // among many readings.
    double radius =
        Math.max(
                RADIUS * (constrained ? 0.9 - 0.75 * progress() : 1),
                terms.turned() ? 0 : Math.sqrt(space.size()))
            / (failed ? 2 * RADIUS : 1);
    ModelStep step = new ModelStep(space, feasible, region, fitted, centre, radius);
    if (constrained) {
      // The curvature along the boundary depends on the multipliers, so the step is taken again
      // with those it implies.
      multipliers.update(step.multipliers());
      fitted.weigh(multipliers.values());
      step = new ModelStep(space, feasible, region, fitted, centre, radius);
    }
    RegionUpdate update =
        new RegionUpdate(fitted, step, region, failed, history.isExact(), plan.profile());
    figures = new EffectFigures(space, region, fitted.cost, centre);
    List<HalfSpace> barriers = window.barriers();
    design.avoid(
        point -> barriers.stream().anyMatch(barrier -> barrier.excess(window.unit(point)) > 0));
    model = fitted;
    promise = step.predictedFall();
    moved = step.reach();
    estimate = fitted.cost.at(step.unit());
    violation = fitted.violation(step.unit());

    centre = step.point();
    settled = update.isSettled() && moved < 1 && !history.isExact();
    // A constraint's slope needs the whole width of the region.
    design.probeInside(update.isCurved() && moved < 1 && !history.isExact() && !constrained);
    region = region.stretched(update.map(), space, space.coordinates(centre));
    double change = Math.abs(promise) + update.rise() + fitted.lagrangian.noise();
    largestChange = Math.max(largestChange, change);
    boolean stuck =
        history.isExact()
            && moved == 0
            && IntStream.range(0, space.size()).allMatch(region::isNarrowInteger);
    stalls = stuck || change <= CONVERGED * largestChange ? stalls + 1 : 0;
    converged = stalls >= (largestChange > 0 ? 2 : 6) && violation == 0;
  }

  /** Returns the model's latest choice, which has not been observed. */
  double[] proposal() {
    return centre;
  }

  /** Returns the centre of the latest fit. */
  double[] incumbent() {
    return before;
  }

  double estimate() {
    return estimate;
  }

  /** Returns how far the proposal is from surely meeting the constraints on means; 0 if it does. */
  double violation() {
    return violation;
  }

  boolean binds(int constraint) {
    return model != null && model.binds(constraint, model.window.unit(centre));
  }

  double[] widths() {
    return Vectors.of(space.size(), region::width);
  }

  boolean isNarrowInteger(int i) {
    return region.isNarrowInteger(i);
  }

  long used() {
    return used;
  }

  boolean hasConverged() {
    return converged;
  }

  void illustrate(FigureSink sink) {
    if (figures != null) {
      figures.draw(sink);
    }
  }

  private double merit(Reading reading) {
    return model == null ? history.cost(reading) : model.merit(reading);
  }

  /** Returns false if its model covers a point, and has not shown its own proposal to be better. */
  boolean mayBeat(double[] point) {
    if (model == null || !space.sameChoices(point, centre)) {
      return true;
    }
    double[] other = model.window.unit(point);
    double[] contrast = Vectors.along(terms.at(other), -1, terms.at(model.window.unit(centre)));
    return Vectors.largestMagnitude(other) > 2
        || model.cost.valueOf(contrast) > model.cost.errorOf(contrast);
  }

  boolean bordersOnFailures() {
    return model != null && model.window.bordersOnFailures();
  }
}
