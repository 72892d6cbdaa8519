package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import dev.monro.stats.Estimate;
import dev.monro.stats.Sample;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A trust-region search in one basin, on regressions over all the readings near its centre (after
 * Chang, Hong and Wan, "Stochastic Trust-Region Response-Surface Method (STRONG)"). Each round
 * observes stencils on fresh seeds, checks the last step, fits a model, steps, and adapts the
 * region.
 */
final class LocalSearch {
  final SearchSpace space;
  private final History history;
  private final QuadraticTerms terms;
  private final Stencil stencil;
  private final Sampling sampling;
  private final Nugget nugget = new Nugget();
  private final boolean constrained;

  /** The centre of each fit so far. */
  private final List<double[]> centres = new ArrayList<>();

  private Region region;
  private double[] centre;
  private @Nullable Round last;

  private double largestChange;

  private int stalls;

  /**
   * The share of the usual radius that a step may go. It falls when a step turns back on the one
   * before (Kesten, "Accelerated Stochastic Approximation").
   */
  private double boldness = 1;

  /** A fit, the region in whose units it is, and the step that it gave. */
  record Round(
      LocalModel model, Region region, ModelStep step, List<Level> levels, boolean settled) {}

  LocalSearch(SearchSpace space, History history, double[] start, double[] widths) {
    int size = space.size();
    this.space = space;
    this.history = history;
    this.terms =
        new QuadraticTerms(
            size,
            size <= Tuning.MOST_CROSSED
                || (size <= 2 * Tuning.MOST_CROSSED && history.total() > (long) size * size));
    this.stencil = new Stencil(space, history.random, terms.crossed());
    this.constrained = !history.constraints.isEmpty();
    this.region = Region.of(widths, space, space.coordinates(start));
    // One seed's best point is often infeasible by luck.
    this.centre =
        constrained
                && !history.isExact()
                && history.total() - history.left() < history.share(Tuning.TRIALS)
                && history.problem.earlier().isEmpty()
            ? stencil.halfwayTo(history.safePoints(), region, start)
            : start;
    this.sampling = new Sampling(space, history, stencil, terms.crossed(), centre);
  }

  /** Takes a first step on what others have observed, if that is enough. */
  LocalSearch primed() {
    if (window().size() > 2 * space.size() + 2) {
      refit(false, List.of());
    }
    return this;
  }

  /** Searches until it converges, or has had so many more readings. */
  void run(long readings) {
    search(readings, () -> {});
  }

  /** The same, as the search whose centre is the answer. */
  void lead(long readings) {
    history.propose(answer());
    search(readings, () -> history.propose(answer()));
  }

  private void search(long readings, Runnable stepped) {
    // The budget shrinks or grows where a clock sets it, so what is kept for others is what stays
    // fixed.
    double kept = (double) (history.left() - readings) / (double) Math.max(1, history.total());
    for (long most = readings;
        most >= 2 && !hasConverged();
        most = history.left() - Math.round(kept * (double) history.total())) {

      List<Reading> found = sampling.observe(place(), most, last != null && last.settled());
      refit(!confirms(found), found);
      stepped.run();
    }
  }

  /** The centre before is observed again if it is far. */
  private Sampling.Place place() {
    Round known = last;
    boolean far =
        history.mayBeExact() || (known != null && known.step().reach() > Tuning.INNER / 2);
    return new Sampling.Place(
        centre,
        far ? previous() : centre,
        region,
        point ->
            known != null
                && known.model().window.barriers().stream()
                    .anyMatch(barrier -> barrier.excess(known.model().window.unit(point)) > 0));
  }

  /**
   * Returns whether some new readings bear out the last step. It moves the centre to any of them
   * that is surely better, or back.
   */
  private boolean confirms(List<Reading> found) {
    double[] merits = last == null ? history.costs(found) : last.model().merits(found);
    Map<Long, Double> atCentre = new HashMap<>();
    IntStream.range(0, merits.length)
        .filter(k -> found.get(k).isOk() && Arrays.equals(found.get(k).point(), centre))
        .forEach(k -> atCentre.put(found.get(k).seed(), merits[k]));
    if (atCentre.isEmpty()) {
      return leaveFailingCentre(found, merits);
    }
    Map<DoubleBuffer, DoubleSummaryStatistics> excesses = new LinkedHashMap<>();
    for (int k = 0; k < merits.length; k++) {
      Double base = atCentre.get(found.get(k).seed());
      if (base != null && found.get(k).isOk()) {
        excesses
            .computeIfAbsent(
                DoubleBuffer.wrap(found.get(k).point()), fresh -> new DoubleSummaryStatistics())
            .accept(merits[k] - base);
      }
    }
    double promise = last == null ? 0 : last.step().predictedFall();
    double noise =
        history.isExact()
            ? 0
            : last == null
                ? Double.POSITIVE_INFINITY
                : Math.max(
                    last.model().lagrangian.noise() * Math.max(1, last.step().reach()),
                    last.model().lagrangian.knowsNoise() ? 0 : Math.abs(promise));
    ToDoubleFunction<DoubleSummaryStatistics> bound =
        own -> own.getAverage() + Tuning.CLEARLY * noise * Math.sqrt(2.0 / (double) own.getCount());
    DoubleSummaryStatistics fall = excesses.get(DoubleBuffer.wrap(previous()));
    boolean kept =
        (fall == null
                || Arrays.equals(previous(), centre)
                || bound.applyAsDouble(fall) >= Tuning.POOR_RATIO * Math.max(0, promise)
                || violation() > 0)
            && !overshot(found);
    // The best reading may break a constraint on means, so only the model moves the centre then. So
    // too once it has seen many seeds, of which one is bound to be extreme.
    if (!constrained
        && (!kept
            || last == null
            || history.mayBeExact()
            || last.model().window.blocks.size() <= Tuning.BATCH)) {
      excesses.entrySet().stream()
          .filter(own -> bound.applyAsDouble(own.getValue()) < 0)
          .min(Comparator.comparingDouble(own -> bound.applyAsDouble(own.getValue())))
          .ifPresent(best -> centre = best.getKey().array());
    } else if (!kept) {
      centre = previous();
    }
    return kept;
  }

  /**
   * Returns whether a step has landed where a constraint is broken by clearly more than was
   * foreseen, and than before.
   */
  private boolean overshot(List<Reading> found) {
    Round known = last;
    return known != null
        && known.step().reach() > Tuning.INNER / 2
        && IntStream.range(0, history.constraints.size())
            .anyMatch(
                k -> {
                  Estimate seen = new Sample(Arrays.stream(history.excesses(k, found))).estimate();
                  double expected =
                      Math.max(
                          known.levels().get(k).excess(),
                          known.model().level(k, new double[space.size()]).excess());
                  return seen.mean() - Math.max(0, expected)
                      > Math.max(
                          Tuning.PROBABLY * seen.standardError(),
                          Math.abs(history.constraints.get(k).limit()));
                });
  }

  private boolean leaveFailingCentre(List<Reading> found, double[] merits) {
    Optional<Integer> best =
        IntStream.range(0, merits.length)
            .filter(k -> found.get(k).isOk())
            .boxed()
            .min(Comparator.comparingDouble(k -> merits[k]));
    boolean worked =
        history.readings().stream()
            .anyMatch(reading -> reading.isOk() && Arrays.equals(reading.point(), centre));
    // A seed on which everything fails says nothing about the place.
    if (worked
        || (best.isEmpty()
            && !Arrays.equals(previous(), centre)
            && found.stream().anyMatch(reading -> Arrays.equals(reading.point(), previous())))) {
      return true;
    }
    centre = last != null ? previous() : best.map(k -> found.get(k).point()).orElse(centre);
    return last == null;
  }

  private Window window() {
    return new Window(history.readings(), space, region, centre, terms, history.isExact());
  }

  private void refit(boolean failed, List<Reading> batch) {
    Window window = window();
    centres.add(centre);
    if (window.readings.isEmpty()) {
      // Nothing near here works, so look further out.
      region =
          region.stretched(
              CommonOps_DDRM.diag(Vectors.of(space.size(), i -> 2)),
              space,
              space.coordinates(centre));
      return;
    }
    double[] multipliers =
        last == null ? new double[history.constraints.size()] : last.model().multipliers();
    LocalModel model = new LocalModel(window, history, multipliers);
    double radius =
        Math.max(
                constrained ? Tuning.CONSTRAINED_STEP : Tuning.STEP,
                terms.crossed() ? 0 : Math.sqrt(space.size()))
            * (failed ? Math.min(boldness, 1 / (2 * Tuning.STEP)) : boldness);
    ModelStep step = new ModelStep(space, region, model, centre, radius);
    if (constrained) {
      // The curvature along the boundary depends on the multipliers, so the step is taken again
      // with those it implies.
      double[] implied = step.multipliers();
      model.weigh(
          Vectors.of(
              implied.length,
              k -> multipliers[k] == 0 ? implied[k] : (multipliers[k] + implied[k]) / 2));
      step = new ModelStep(space, region, model, centre, radius);
    }
    nugget.add(batch, model.merits(batch), window, model.lagrangian);
    boolean turnsBack =
        !history.isExact()
            && model.levels(new double[space.size()]).stream()
                .allMatch(level -> level.excess() <= 0)
            && centres.size() > 1
            && Vectors.dot(step.unit(), window.unit(centres.get(centres.size() - 2))) > 0;
    boldness =
        Scalars.clamp(
            boldness * (turnsBack ? Tuning.TURN : 1 / Math.sqrt(Tuning.TURN)),
            Tuning.SHORTEST_STEP,
            1);
    RegionUpdate update =
        new RegionUpdate(
            model, step, region, nugget, failed, turnsBack || boldness < 1, history.isExact());
    last =
        new Round(
            model,
            region,
            step,
            model.levels(step.unit()),
            update.isSettled() && !history.isExact());
    centre = isLost(last) ? stencil.halfwayTo(history.safePoints(), region, centre) : step.point();
    region = region.stretched(update.map(), space, space.coordinates(centre));
    double change = Math.abs(step.predictedFall()) + update.rise + model.lagrangian.noise();
    largestChange = Math.max(largestChange, change);
    boolean stuck =
        history.isExact()
            && step.reach() == 0
            && IntStream.range(0, space.size()).allMatch(region::isNarrowInteger);
    stalls = stuck || change <= Tuning.CONVERGED * largestChange ? stalls + 1 : 0;
  }

  /**
   * Returns whether a constraint is broken, and shows no slope to follow, as a probability near 1
   * does not.
   */
  private boolean isLost(Round round) {
    return IntStream.range(0, round.levels().size())
            .anyMatch(
                k ->
                    round.levels().get(k).showsBroken(history.constraints.get(k))
                        && Tuning.FLAT * Vectors.length(round.model().constraints.get(k).slope())
                            < round.levels().get(k).excess())
        && !history.safePoints().isEmpty();
  }

  /** A cost that has never varied gets longer to show that it does. */
  boolean hasConverged() {
    return stalls >= (largestChange > 0 ? 2 : 2 * Tuning.TRIAL_BATCHES) && violation() == 0;
  }

  /** Returns the model's latest choice, which has not been observed. */
  double[] centre() {
    return centre;
  }

  /** Returns the centre of the latest fit. */
  double[] previous() {
    return centres.isEmpty() ? centre : centres.get(centres.size() - 1);
  }

  /** Without noise the best point seen is known to be good, and the model's next is not. */
  double[] settledPoint() {
    return history.isExact() && !constrained ? previous() : centre;
  }

  /**
   * Returns the points for a last race, the favourite first: the start if the model covers it and
   * has not shown better, and otherwise the centre. Two earlier centres follow.
   */
  List<double[]> finalists(double[] start) {
    return List.of(
        history.isExact() || mayBeat(start) ? centre : start,
        centre,
        history.mayBeExact() ? previous() : centre,
        centres.isEmpty() ? centre : centres.get(centres.size() * 2 / 3));
  }

  private boolean mayBeat(double[] point) {
    if (last == null || !space.sameChoices(point, centre)) {
      return true;
    }
    LocalModel model = last.model();
    double[] other = model.window.unit(point);
    double[] contrast = Vectors.along(terms.at(other), -1, terms.at(model.window.unit(centre)));
    return Vectors.largestMagnitude(other) > Tuning.WINDOW
        || model.cost.valueOf(contrast) > model.cost.errorOf(contrast);
  }

  /** Returns whether its model has no cross terms, and each seed gives a smooth function. */
  boolean suitsDifferences() {
    return !terms.crossed()
        && last != null
        && (history.isExact() || nugget.vanishes(last.model().lagrangian));
  }

  double width(int i) {
    return region.width(i);
  }

  /**
   * Returns how far the centre is from meeting the constraints on means, with half their margins; 0
   * if it does.
   */
  double violation() {
    return last == null
        ? (constrained ? Double.POSITIVE_INFINITY : 0)
        : Level.violation(
            IntStream.range(0, history.constraints.size())
                .mapToObj(
                    k ->
                        requireNonNull(last)
                            .levels()
                            .get(k)
                            .withMargin(history.constraints.get(k).isEquality() ? 1 : 0.5))
                .toList(),
            history.constraints);
  }

  /** Returns the latest round, if it has the centre at an inequality whose level is uncertain. */
  Optional<Round> atNoisyLimit() {
    return Optional.ofNullable(last)
        .filter(
            own ->
                history.constraints.stream().noneMatch(Constraint::isEquality)
                    && binding(own).stream()
                        .anyMatch(
                            k ->
                                own.levels().get(k).margin()
                                    > 1e-4 * Math.abs(history.constraints.get(k).limit())));
  }

  static Set<Integer> binding(Round round) {
    return IntStream.range(0, round.levels().size())
        .filter(
            k ->
                round.model().multipliers()[k] != 0
                    && round.levels().get(k).excess()
                            + 2 * round.levels().get(k).margin()
                            + Vectors.length(round.model().constraints.get(k).slope()) / 2
                        > 0)
        .boxed()
        .collect(Collectors.toSet());
  }

  private Answer answer() {
    if (last == null) {
      return Answer.untested(centre, history.constraints.size());
    }
    LocalModel model = last.model();
    // A step aims at the whole margin, and rounding may leave it a little short.
    List<Level> levels =
        IntStream.range(0, history.constraints.size())
            .mapToObj(
                k -> requireNonNull(last).levels().get(k).withMargin(model.isEquality(k) ? 1 : 0.9))
            .toList();
    return new Answer(
        centre,
        model.cost.at(last.step().unit()),
        levels,
        binding(last),
        List.of(),
        model.window.bordersOnFailures(),
        new EffectFigures(space, last.region(), model.cost, previous())::draw);
  }
}
