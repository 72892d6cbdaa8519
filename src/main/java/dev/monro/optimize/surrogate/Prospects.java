package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a ledger says of any point, beside a centre that has had many seeds: its cost, and how it
 * would stand to the constraints once it had had the readings that are kept for the proof.
 */
final class Prospects {
  private final History history;
  private final Ledger ledger;
  private final Ledger.Entry centre;
  private final int responses;

  Prospects(History history, Ledger ledger, Ledger.Entry centre) {
    this.history = history;
    this.ledger = ledger;
    this.centre = centre;
    this.responses = 1 + history.constraints.size();
  }

  /** Returns the centre's cost and excesses. */
  double[] level() {
    return Vectors.of(responses, k -> centre.series(k).mean());
  }

  /**
   * A move does more on a bad day. Returns an effect from the first few seeds, in proportion to how
   * much worse all the centre's seeds are than those.
   */
  double scaled(double effect, int response, int seeds) {
    return response == 0
        ? effect
        : effect
            * proportion(
                response, centre.series(response).mean(), centre.first(response, seeds).mean());
  }

  /** Returns the ratio of a constraint's quantities at two excesses, within reason. */
  private double proportion(int response, double one, double other) {
    double limit = history.constraints.get(response - 1).limit();
    double ratio = (one + limit) / (other + limit);
    return ratio > 0 ? Scalars.clamp(ratio, 1.0 / Tuning.LEVEL_SEEDS, Tuning.LEVEL_SEEDS) : 1;
  }

  /**
   * A point with fewer seeds than the centre has its level from that, and its difference from their
   * common seeds.
   */
  private double estimate(Ledger.Entry own, int k) {
    return centre.fails() || (k > 0 && own.count() >= centre.count())
        ? own.series(k).mean()
        : centre.series(k).mean() + scaled(own.over(centre, k).mean(), k, own.count());
  }

  private double error(Ledger.Entry own, int k) {
    return own.count() >= centre.count()
        ? own.series(k).standardError()
        : StrictMath.hypot(centre.series(k).standardError(), own.over(centre, k).standardError());
  }

  /** Until a point shows its own spread, that is the centre's, in proportion to their levels. */
  private double margin(Ledger.@Nullable Entry own, int k, double estimate, double readings) {
    return own != null && own.count() > Tuning.BATCH
        ? ledger.margin(k - 1, own.series(k), own.count() + readings)
        : ledger.margin(
                k - 1, centre.series(k), Math.max(2, (own == null ? 0 : own.count()) + readings))
            * proportion(k, estimate, centre.series(k).mean());
  }

  private double proofReadings() {
    return (double) Math.min(history.left(), history.share(Tuning.PROOF)) * Tuning.HOPE;
  }

  /**
   * Returns a point's merit, with each constraint taken so many standard errors worse than its
   * estimate.
   */
  MovePlanner.Merit merit(Ledger.Entry own, double caution) {
    double[] estimates = Vectors.of(responses, k -> estimate(own, k));
    return own.fails() || !Vectors.allFinite(estimates)
        ? MovePlanner.Merit.WORST
        : merit(
            estimates,
            k ->
                margin(own, k, estimates[k], proofReadings())
                    + (own.count() < 2
                        ? 0
                        : caution
                            * (caution < 0 ? own.over(centre, k).standardError() : error(own, k))));
  }

  /**
   * Returns the same for a point that may not have been observed, from its predicted cost and
   * excesses.
   */
  MovePlanner.Merit merit(double[] point, double[] predicted, double caution) {
    return !history.problem.constraints().allow(point)
        ? MovePlanner.Merit.WORST
        : ledger
            .find(point)
            .map(own -> merit(own, caution))
            .orElseGet(
                () ->
                    merit(
                        predicted,
                        k ->
                            margin(null, k, predicted[k], proofReadings())
                                + Math.max(0, caution) * centre.series(k).standardError()));
  }

  private MovePlanner.Merit merit(double[] estimates, IntToDoubleFunction margins) {
    return new MovePlanner.Merit(
        Level.violation(
            IntStream.range(1, responses)
                .mapToObj(k -> new Level(estimates[k], margins.applyAsDouble(k)))
                .toList(),
            history.constraints),
        estimates[0]);
  }

  /** Returns the best point; of equals, the centre. */
  Ledger.Entry best(double caution) {
    return Stream.concat(Stream.of(centre), ledger.entries().stream())
        .map(own -> Map.entry(merit(own, caution), own))
        .min(Map.Entry.comparingByKey())
        .orElseThrow()
        .getValue();
  }

  /**
   * Returns the cheaper point that is likeliest to be shown feasible with all that is left, unless
   * none has a fair chance.
   */
  Optional<Ledger.Entry> challenger() {
    ToDoubleFunction<Ledger.Entry> hope =
        own ->
            IntStream.range(1, responses)
                .mapToDouble(
                    k ->
                        -(estimate(own, k)
                                + margin(own, k, estimate(own, k), (double) history.left()))
                            / (error(own, k) + Double.MIN_NORMAL))
                .min()
                .orElseThrow();
    return ledger.entries().stream()
        .filter(
            own ->
                own.over(centre, 0).mean() < 0
                    && !own.fails()
                    && hope.applyAsDouble(own) > -Tuning.SAFE)
        .max(Comparator.comparingDouble(hope));
  }
}
