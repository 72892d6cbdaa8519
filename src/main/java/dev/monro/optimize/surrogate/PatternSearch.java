package dev.monro.optimize.surrogate;

import dev.monro.optimize.SearchSpace;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A search over whole numbers, such as the staff of each kind, on one growing list of seeds (after
 * Nagaraj and Pasupathy, "Stochastically Constrained Simulation Optimization on Integer-Ordered
 * Spaces"). It measures each parameter's {@link Moves}, takes their best combination, and checks
 * it. When that gains nothing, the steps halve, and then the seeds grow. Under constraints on
 * means, its last readings show that an answer meets them, and then try to show as much for a
 * cheaper one. Otherwise they race its best points.
 */
final class PatternSearch {
  private final History history;
  private final Ledger ledger;
  private final Moves moves;
  private final boolean constrained;
  private int seeds;

  /** Takes the first steps, as a share of the box. */
  PatternSearch(SearchSpace space, History history, Box box, double stride) {
    this.history = history;
    this.ledger = new Ledger(history);
    this.moves = new Moves(space, box, ledger, stride);
    this.constrained = !history.constraints.isEmpty();
    this.seeds =
        Math.max(
            constrained ? Tuning.FIRST_SEEDS : Tuning.BATCH,
            history.round() / Tuning.ROUND / Math.max(2, history.problem.dimension()));
  }

  /** Searches from the best of some points. */
  void run(List<double[]> points) {
    ledger.observe(points, seeds);
    ledger.entries().stream()
        .findFirst()
        .map(first -> explore(leader(first)))
        .ifPresent(constrained ? this::prove : centre -> race(centre, points));
  }

  /** The ledger's few seeds may have misled the whole walk, so fresh ones have the last word. */
  private void race(Ledger.Entry centre, List<double[]> first) {
    Prospects prospects = new Prospects(history, ledger, centre);
    Stream<double[]> leaders =
        ledger.entries().stream()
            .sorted(Comparator.comparing(own -> prospects.merit(own, 0)))
            .limit(Tuning.BATCH / 2)
            .map(own -> own.point);
    history.propose(
        history
            .answer()
            .at(
                new PairedRace(
                        history,
                        Stream.of(Stream.of(centre.point), leaders, first.stream())
                            .flatMap(own -> own)
                            .toList(),
                        history.left())
                    .leaderAtEnd(),
                List.of()));
  }

  private Ledger.Entry explore(Ledger.Entry first) {
    Ledger.Entry centre = first;
    while (spare(centre) > 0) {
      Ledger.Entry from = centre;
      long left = history.left();
      if (!moves.measure(from, seeds, spare(from)) && !constrained) {
        break;
      }
      plan(from, -1);
      centre = leader(from);
      if (centre == from || history.left() == left) {
        seeds += moves.shorten() ? 0 : (seeds + 1) / 2;
        centre = leader(centre);
      }
      propose(centre);
      if (constrained && seeds > spare(centre)) {
        break;
      }
    }
    return centre;
  }

  private void prove(Ledger.Entry first) {
    Ledger.Entry centre = first;
    while (history.left() > 0) {
      plan(centre, isSafe(centre) ? 0 : 1);
      centre = new Prospects(history, ledger, centre).best(1);
      Ledger.Entry next =
          isSafe(centre)
              ? new Prospects(history, ledger, centre).challenger().orElse(centre)
              : centre;
      ledger.observe(
          List.of(next.point),
          Math.max(Tuning.BATCH, next.count() + Math.max(history.round(), (next.count() + 1) / 2)));
      propose(centre);
    }
    propose(centre);
  }

  /**
   * Returns the readings that are not kept for the proof or the race. A centre that is already safe
   * needs fewer kept.
   */
  private long spare(Ledger.Entry centre) {
    return history.left()
        - history.share(constrained ? Tuning.PROOF / (isSafe(centre) ? 2 : 1) : Tuning.TRIALS / 2);
  }

  /**
   * Returns whether a point has been shown to meet the constraints, by enough to allow for having
   * looked many times.
   */
  private boolean isSafe(Ledger.Entry own) {
    return own.count() >= Tuning.BATCH && holds(own, Tuning.SAFE);
  }

  private boolean holds(Ledger.Entry own, double margins) {
    return !own.fails()
        && Level.violation(
                own.levels().stream().map(level -> level.withMargin(margins)).toList(),
                history.constraints)
            == 0;
  }

  /** Observes the combination of moves that promises most. */
  private void plan(Ledger.Entry centre, double caution) {
    Prospects prospects = new Prospects(history, ledger, centre);
    double[] point =
        new MovePlanner(
                centre.point,
                prospects.level(),
                moves.from(centre.point, prospects),
                (own, predicted) -> prospects.merit(own, predicted, caution))
            .best(history.random);
    ledger.observe(List.of(point), ledger.find(point).isPresent() ? 0 : seeds);
  }

  /**
   * Returns the best point, once it has had enough seeds to stay so. Until then, each gets the
   * benefit of the doubt.
   */
  private Ledger.Entry leader(Ledger.Entry centre) {
    while (true) {
      Ledger.Entry best = new Prospects(history, ledger, centre).best(-1);
      int wanted = !constrained || isSafe(best) ? seeds : Tuning.LEVEL_SEEDS * seeds;
      if (best.count() >= wanted) {
        return best;
      }
      if (spare(centre) <= 0) {
        return centre;
      }
      ledger.observe(List.of(best.point), Math.min(wanted, Math.max(seeds, 2 * best.count())));
    }
  }

  /**
   * The answer is the cheapest point that has been shown to meet the constraints; if there is none,
   * the centre.
   */
  private void propose(Ledger.Entry centre) {
    DoubleFunction<Optional<Ledger.Entry>> shown =
        margins ->
            ledger.entries().stream()
                .filter(
                    own ->
                        constrained
                            && own.count() >= Math.min(centre.count(), Tuning.BATCH)
                            && holds(own, margins))
                .min(Comparator.comparingDouble(own -> own.over(centre, 0).mean()));
    // A centre that has had no event only by luck is no nearer than a dearer point that has had
    // none.
    boolean blind =
        IntStream.range(0, history.constraints.size())
            .anyMatch(k -> centre.series(k + 1).mean() > 0 || centre.series(k + 1).range() == 0);
    Ledger.Entry best =
        shown
            .apply(1)
            .or(
                () ->
                    ledger.entries().stream()
                        .filter(own -> blind && !own.fails() && holds(own, 0))
                        .max(Comparator.comparingDouble(own -> own.over(centre, 0).mean())))
            .orElse(centre);
    Set<Integer> binding =
        IntStream.range(0, history.constraints.size())
            .boxed()
            .filter(
                k ->
                    ledger.entries().stream()
                        .anyMatch(
                            own ->
                                own.over(best, 0).mean() < 0
                                    && own.series(k + 1).mean() > 0
                                    && IntStream.range(0, own.point.length)
                                            .filter(i -> own.point[i] != best.point[i])
                                            .count()
                                        == 1))
            .collect(Collectors.toSet());
    history.propose(
        Answer.of(best.point, best.series(0).mean(), best.levels())
            .with(
                binding,
                shown
                    .apply(Tuning.CLEARLY)
                    .filter(own -> own != best)
                    .map(own -> own.point)
                    .stream()
                    .toList()));
  }
}
