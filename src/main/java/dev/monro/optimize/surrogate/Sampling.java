package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses what a {@link LocalSearch} observes in each round, and on which seeds. */
final class Sampling {
  private final SearchSpace space;
  private final History history;
  private final Stencil stencil;
  private final boolean crossed;

  /**
   * Two readings of one seed, whose points are observed again until a difference is seen to depend
   * on its seed.
   */
  private List<Reading> link = List.of();

  private long used;

  /**
   * Where a round looks.
   *
   * @param anchor the earlier centre, if that is to be observed again, and else the centre
   * @param avoided the points beyond a barrier of failures
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Place(double[] centre, double[] anchor, Region region, Predicate<double[]> avoided) {}

  Sampling(SearchSpace space, History history, Stencil stencil, boolean crossed, double[] centre) {
    this.space = space;
    this.history = history;
    this.stencil = stencil;
    this.crossed = crossed;
    // Near points may lie on one linear piece under most seeds, so the first pair is a distant one.
    history.readings().stream()
        .filter(
            reading ->
                history.mayBeExact() && reading.isOk() && Arrays.equals(reading.point(), centre))
        .findFirst()
        .ifPresent(
            own ->
                history.readings().stream()
                    .filter(
                        other ->
                            other.isOk()
                                && other.seed() == own.seed()
                                && space.sameChoices(other.point(), centre)
                                && !Arrays.equals(other.point(), centre))
                    .findFirst()
                    .ifPresent(other -> link = List.of(own, other)));
  }

  /** Returns the readings in a batch while the centre moves. */
  static int leastBatch(SearchSpace space, History history) {
    double wanted =
        Math.max(
            2.0 * space.size() + 4,
            Math.max(
                (double) history.total() / Tuning.MOST_BATCHES,
                (double) history.round() / Tuning.ROUND / 2));
    return Tuning.BATCH * (int) Math.max(1, Math.round(wanted / Tuning.BATCH));
  }

  /**
   * Observes a batch, of a search that has so many readings left. Under concurrency it starts more,
   * which only the next fit will have.
   */
  List<Reading> observe(Place place, long most, boolean settled) {
    // What would come too late to be fitted is waited for.
    int count = most < 1.5 * history.round() ? (int) most : batchSize(most, settled);
    int ahead =
        (int)
            Scalars.clamp(
                (double) (most - count - Tuning.BATCH),
                0,
                Math.max(history.round() - count, history.round() / 2));
    List<Reading> found =
        history.observe(
            probes(place, count),
            ahead < 2 ? List.of() : probes(place, ahead),
            Observer.Purpose.SEARCH);
    used += found.size() + ahead;
    relink(found.stream().filter(reading -> reading.seed() == found.get(0).seed()).toList());
    return found;
  }

  private int batchSize(long most, boolean settled) {
    long wanted =
        Math.max(
            leastBatch(space, history),
            settled
                ? Tuning.BATCH * (long) (Tuning.SETTLED_BATCH * (double) used / Tuning.BATCH)
                : 0);
    if (crossed || most <= 2L * space.size()) {
      // A small budget is cut into a few batches, though none then covers every direction.
      wanted =
          Math.min(
              wanted,
              Tuning.BATCH * Math.max(1, (used + most) / Tuning.TRIAL_BATCHES / Tuning.BATCH));
    }
    return (int) (most < wanted + Tuning.BATCH / 2 ? most : wanted);
  }

  /** Each seed observes the centre, the anchor and a stencil. */
  private List<Probe> probes(Place place, int count) {
    List<double[]> anchors =
        Stream.concat(Stream.of(place.centre(), place.anchor()), link.stream().map(Reading::point))
            .map(DoubleBuffer::wrap)
            .distinct()
            .map(DoubleBuffer::array)
            .toList();
    int pairs =
        !history.constraints.isEmpty() && !history.mayBeExact()
            ? Math.min(Tuning.PAIRS_A_SEED, space.size())
            : space.size();
    int seeds =
        Math.max(
            1,
            Math.round((float) count / (2 * pairs + (pairs < space.size() ? 1 : anchors.size()))));
    List<Probe> probes = new ArrayList<>();
    for (int k = 0; k < seeds; k++) {
      int size = count * (k + 1) / seeds - count * k / seeds;
      List<double[]> own = k > 0 && pairs < space.size() ? anchors.subList(0, 1) : anchors;
      boolean near =
          !history.mayBeExact()
              && k % 2 == 0
              && size > own.size() + 1
              && !IntStream.range(0, space.size()).allMatch(place.region()::isNarrowInteger);
      List<double[]> around =
          stencil.next(
              size - own.size() - (near ? 1 : 0), place.region(), place.centre(), place.avoided());
      List<double[]> points =
          new ArrayList<>(Stream.concat(own.stream(), around.stream()).limit(size).toList());
      if (near) {
        points.add(
            own.size(), stencil.near(points.get(own.size()), place.region(), place.centre()));
      }
      probes.addAll(history.onFreshSeeds(points, 1));
    }
    return probes;
  }

  private void relink(List<Reading> oneSeed) {
    List<Reading> again =
        link.stream()
            .flatMap(
                old ->
                    oneSeed.stream()
                        .filter(reading -> Arrays.equals(reading.point(), old.point()))
                        .limit(1))
            .toList();
    if (again.size() == 2) {
      history.compareSeeds(link.get(0), link.get(1), again.get(0), again.get(1));
    }
    double sign = history.problem.goal().costSign();
    link =
        history.mayBeExact() && oneSeed.size() > 1
            ? List.of(
                oneSeed.get(0),
                oneSeed.stream()
                    .skip(1)
                    .min(Comparator.comparingDouble(reading -> sign * reading.values()[0]))
                    .orElseThrow())
            : List.of();
  }
}
