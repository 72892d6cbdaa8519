package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.Neighbourhood;
import dev.monro.optimize.SearchSpace;
import dev.monro.stats.Sample;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * The default optimizer for one objective: which method runs when, and on how much of the budget.
 */
final class Strategy implements Runnable {
  private final History history;
  private final SearchSpace space;
  private final Box box;
  private final double[] start;
  private final int starts;
  private final boolean constrained;

  /** Takes also the least number of basins to try. */
  Strategy(History history, int starts) {
    this.history = history;
    this.space = new SearchSpace(history.problem);
    this.box = new Box(space, history.random);
    this.start = history.answer().point();
    this.starts = starts;
    this.constrained = !history.constraints.isEmpty();
  }

  @Override
  public void run() {
    if (space.size() + space.choices().length == 0 && !constrained) {
      return;
    }
    int[] counts = IntStream.range(0, space.size()).filter(this::isCount).toArray();
    if (constrained
        ? 2 * counts.length >= space.size()
        : history.responses.hasTails() && counts.length == space.size()) {
      new PatternSearch(space, history, box, Tuning.FIRST_WIDTH)
          .run(
              Stream.of(
                      List.of(start),
                      Survey.whereEarlierSearchEnded(history, start).stream().toList(),
                      box.corners(start))
                  .flatMap(List::stream)
                  .toList());
      return;
    }
    List<Survey.Basin> basins = new Survey(space, history, box, start).run();
    double[] surveyed = basins.get(0).point();
    if (space.size() == 0) {
      finish(
          new PairedRace(
                  history,
                  Stream.concat(
                          basins.stream()
                              .map(Survey.Basin::point)
                              .limit(Math.max(1, history.left() / 4)),
                          Stream.of(start))
                      .toList(),
                  history.left())
              .leaderAtEnd());
      return;
    }
    Iterator<Survey.Basin> untried =
        Stream.concat(basins.stream(), Stream.generate(this::anywhere)).iterator();
    LocalSearch best =
        bestOfBasins(untried, basins.stream().filter(Survey.Basin::promising).count());
    if (counts.length == space.size()
        && history.left() > 4L * Tuning.BATCH * space.size()
        && space.choices().length + history.problem.constraints().all().size() > 0) {
      best.lead(history.left() / 3);
      new PatternSearch(space, history, box, 0).run(List.of(best.centre(), best.previous(), start));
      return;
    }
    if (counts.length < space.size() && counts.length + space.choices().length > 0) {
      best = pollDiscrete(best, counts);
    }
    double[] descended = start;
    if (history.problem.isBox()
        && !history.problem.hasIntegers()
        && space.size() > Tuning.MOST_CROSSED
        && history.share(Tuning.ADAM) * history.replicates() > 4L * Tuning.BATCH * space.size()) {
      double[] first = Vectors.of(space.size(), best::width);
      best.lead(trial(space) * 2);
      if (best.suitsDifferences()) {
        // The region has learned the parameters' relative scales, but its size suits a model, not a
        // descent.
        double[] shape = Vectors.of(space.size(), best::width);
        double[] widths =
            Vectors.times(
                Math.max(
                    1,
                    new Sample(
                            IntStream.range(0, first.length).mapToDouble(i -> first[i] / shape[i]))
                        .quantile(0.5)),
                shape);
        descended =
            DifferenceDescent.run(
                space, history, best.centre(), widths, history.share(Tuning.ADAM));
        best =
            new LocalSearch(
                space,
                history,
                new PairedRace(
                        history, List.of(descended, best.centre()), history.share(Tuning.RACE / 2))
                    .leaderAtEnd(),
                Vectors.times(Tuning.SHRINK * Tuning.SHRINK, widths));
      }
    }
    best = pursue(best, untried);
    if (!constrained) {
      finish(
          new PairedRace(
                  history,
                  Stream.concat(
                          best.finalists(start).stream(),
                          Stream.of(descended, history.mayBeExact() ? surveyed : start, start))
                      .toList(),
                  history.left())
              .favouriteUnlessBeaten());
    } else if (best.atNoisyLimit().isPresent()) {
      new BoundarySearch(history, best.space, best.atNoisyLimit().orElseThrow()).run();
    } else {
      best.lead(history.left());
    }
  }

  /**
   * Returns whether a parameter has few values; without bounds, whether its start is few steps from
   * 0.
   */
  private boolean isCount(int i) {
    Parameter own = space.parameter(i);
    return own.step() > 0
        && (Double.isFinite(own.upper() - own.lower())
                ? own.upper() - own.lower()
                : Math.abs(own.start()))
            <= Tuning.FEW_VALUES * own.step();
  }

  private void finish(double[] point) {
    history.propose(history.answer().at(point, List.of()));
  }

  /** Returns the readings that are left before the last stage. */
  private long available() {
    long last = history.share(constrained ? Tuning.PROOF : Tuning.RACE / 2);
    // A race that would leave most cores idle is not worth its wait.
    return history.left()
        - (!constrained && last < history.round() / Tuning.ROUND
            ? 0
            : constrained || history.total() >= (history.mayBeExact() ? 5L : 20L) * Tuning.BATCH
                ? Math.max(Tuning.BATCH, last)
                : 0);
  }

  private Survey.Basin anywhere() {
    return new Survey.Basin(
        requireNonNullElse(box.next(), start),
        Vectors.of(space.size(), i -> Tuning.FIRST_WIDTH * box.range(i)),
        true);
  }

  private LocalSearch searchFrom(Survey.Basin basin) {
    return new LocalSearch(space, history, basin.point(), basin.widths());
  }

  private long trial(SearchSpace within) {
    return (long) Tuning.TRIAL_BATCHES
        * Math.max(Sampling.leastBatch(within, history), history.round())
        * (constrained ? 2 : 1);
  }

  private LocalSearch bestOfBasins(Iterator<Survey.Basin> untried, long promising) {
    long trial = trial(space);
    long count =
        Math.max(
            Math.min(starts, available() / trial / 2),
            Math.min(promising, history.share(Tuning.TRIALS) / trial));
    List<LocalSearch> field =
        LongStream.range(0, Math.max(1, count)).mapToObj(k -> searchFrom(untried.next())).toList();
    if (field.size() == 1) {
      return field.get(0).primed();
    }
    long each =
        (long)
            Scalars.clamp(
                (double) history.share(Tuning.TRIALS) / field.size(),
                (double) trial,
                (double) Tuning.TRIAL_BATCHES * trial);
    field.forEach(own -> own.run(Math.min(each, available())));
    return race(field);
  }

  /** Races the searches that come nearest to meeting the constraints. */
  private LocalSearch race(List<LocalSearch> all) {
    double least = all.stream().mapToDouble(LocalSearch::violation).min().orElseThrow();
    List<LocalSearch> field = all.stream().filter(own -> own.violation() == least).toList();
    List<double[]> points = field.stream().map(LocalSearch::settledPoint).toList();
    return field.get(
        points.indexOf(
            new PairedRace(history, points, Math.max(history.share(Tuning.RACE), field.size()))
                .leaderAtEnd()));
  }

  /**
   * The extended poll of Audet and Dennis, "Pattern Search Algorithms for Mixed Variable
   * Programming". One server too few is a cliff that a quadratic cannot follow, so the real
   * parameters are searched afresh for each count that is one away, and each other choice, until
   * none wins.
   */
  private LocalSearch pollDiscrete(LocalSearch first, int[] counts) {
    first.lead(available() / 3);
    SearchSpace reals = space.holding(counts);
    double[] widths =
        IntStream.range(0, space.size())
            .filter(i -> !isCount(i))
            .mapToDouble(i -> Math.max(first.width(i), Tuning.FIRST_WIDTH / 2 * box.range(i)))
            .toArray();
    LocalSearch best = first;
    List<double[]> polled = new ArrayList<>();
    while (true) {
      double[] centre = best.centre();
      polled.add(centre);
      List<double[]> near =
          IntStream.concat(IntStream.of(counts).map(space::position), IntStream.of(space.choices()))
              .boxed()
              .flatMap(position -> Neighbourhood.along(history.problem, centre, position))
              .filter(point -> polled.stream().noneMatch(old -> reals.sameChoices(old, point)))
              .toList();
      long each = Math.min(2 * trial(reals), available() / 2 / (near.size() + 1));
      if (near.isEmpty() || (each < trial(reals) && counts.length == near.size())) {
        return best;
      }
      List<LocalSearch> field =
          new ArrayList<>(
              List.of(
                  best == first && counts.length > 0 && each >= trial(reals)
                      ? new LocalSearch(reals, history, centre, widths)
                      : best));
      near.forEach(point -> field.add(new LocalSearch(reals, history, point, widths)));
      field.forEach(own -> own.run(each < trial(reals) ? 0 : each));
      best = race(field);
      if (best == field.get(0) || available() < trial(reals)) {
        return best;
      }
    }
  }

  /** Gives a search the budget. If it converges, other basins get what is left. */
  private LocalSearch pursue(LocalSearch first, Iterator<Survey.Basin> untried) {
    LocalSearch best = first;
    best.lead(available());
    while (best.hasConverged() && available() > trial(space) + Tuning.BATCH) {
      LocalSearch rival = searchFrom(untried.next());
      rival.run(available() - Tuning.BATCH);
      best = race(List.of(best, rival));
      best.lead(available());
    }
    return best;
  }
}
