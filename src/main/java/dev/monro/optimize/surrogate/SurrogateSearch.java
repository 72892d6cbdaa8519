package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.method.Search;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.SearchSpace;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.Wording;
import dev.monro.stats.Race;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The default optimizer. It surveys the box, tries each promising basin briefly, and spends the
 * rest on the one that wins a {@link PairedRace}, with an {@link IntegerPoll} where integers are
 * few. Once that has converged it searches other basins, and a last race, with the start in it,
 * picks the answer.
 */
final class SurrogateSearch implements Search<double[]> {
  /** The shares of the budget for trying basins, for a race among them, and for the last race. */
  private static final double TRIALS = 0.3;

  private static final double RACE_SHARE = 0.06;
  private static final double FINAL = 0.02;

  /** The batches that a basin needs before it can be judged. */
  private static final int TRIAL_BATCHES = 3;

  private static final int MOST_BASINS = 24;

  private final SimulationProblem problem;
  private final SearchSpace space;
  private final History history;
  private final Box box;
  private final boolean constrained;
  private final int starts;
  private final double iterationSize;
  private final double[] start;
  private final Deque<Phase> phases = new ArrayDeque<>();
  private final Deque<Survey.Basin> untried = new ArrayDeque<>();
  private @Nullable LocalSearch champion;
  private @Nullable LocalSearch polled;
  private double[] answer;
  private double[] surveyed;
  private long iterations;
  private int reconsidered;
  private boolean screened;

  /** Some batches of work, and what follows from them. */
  private record Phase(BooleanSupplier isDone, Runnable batch, Runnable then) {}

  /** Takes also the observations that count as an iteration. */
  SurrogateSearch(SimulationProblem problem, History history, int starts, double iterationSize) {
    this.problem = problem;
    this.space = new SearchSpace(problem);
    this.history = history;
    this.box = new Box(space, history.random());
    this.constrained = !problem.constraints().onMeans().isEmpty();
    this.starts = starts;
    this.iterationSize = iterationSize;
    this.start = FeasibleSet.nearestToStart(problem);
    this.answer = start;
    this.surveyed = start;
    Survey survey = new Survey(space, history, box, start);
    if (space.size() + space.choices().length > 0 && history.left() > 0) {
      phases.add(
          new Phase(survey::isDone, survey::advance, () -> tryBasins(survey.basins(MOST_BASINS))));
    }
  }

  private long share(double share) {
    return (long) (share * (double) history.total());
  }

  /** Returns the readings that are left before the last race. */
  private long available() {
    return history.left()
        - (history.total() < (history.mayBeExact() ? 5L : 20L) * History.BATCH_UNIT || constrained
            ? 0
            : Math.max(History.BATCH_UNIT, share(FINAL)));
  }

  private LocalSearch searchFrom(double[] point, double[] widths) {
    return new LocalSearch(space, history, point, widths);
  }

  private Survey.Basin anywhere() {
    return new Survey.Basin(
        requireNonNullElse(box.next(), start),
        Vectors.of(space.size(), i -> box.range(i) / 4),
        true);
  }

  private void tryBasins(List<Survey.Basin> basins) {
    surveyed = basins.get(0).point();
    answer = surveyed;
    if (space.size() == 0) {
      chooseAmong(basins.stream().map(Survey.Basin::point).toList());
      return;
    }
    long trial = (long) TRIAL_BATCHES * LocalSearch.leastBatch(space, history);
    long count =
        Math.max(
            Math.min(starts, available() / trial / 2),
            Math.min(
                basins.stream().filter(Survey.Basin::promising).count(), share(TRIALS) / trial));
    untried.addAll(basins);
    List<LocalSearch> trials =
        LongStream.range(0, Math.max(1, count))
            .mapToObj(k -> untried.isEmpty() ? anywhere() : untried.remove())
            .map(basin -> searchFrom(basin.point(), basin.widths()))
            .toList();
    if (trials.size() == 1) {
      pursue(trials.get(0).primed());
      return;
    }
    long each =
        Math.min(3 * trial, Math.max(trial, share(TRIALS) / trials.size())) * (constrained ? 2 : 1);
    runEach(trials, each, () -> race(trials, this::pursue));
  }

  /** With no numeric parameter, the rest of the budget is one race. */
  private void chooseAmong(List<double[]> points) {
    List<double[]> field =
        points.subList(0, (int) Math.max(1, Math.min(points.size(), history.left() / 4)));
    if (constrained) {
      ConstrainedRace race = new ConstrainedRace(history, problem.constraints(), field);
      run(
          race,
          leader -> {
            answer = leader.point();
            screened = race.isFeasible(leader);
          });
    } else {
      List<double[]> all = Stream.concat(field.stream(), Stream.of(start)).toList();
      run(new PairedRace(history, all, Long.MAX_VALUE), leader -> answer = leader.point());
    }
  }

  private <T> void run(Race<T> race, Consumer<Race.Entrant<T>> then) {
    phases.add(new Phase(race::isDone, race::advance, () -> then.accept(race.leader())));
  }

  private void run(LocalSearch search, LongSupplier allowed, Runnable then) {
    phases.add(
        new Phase(
            () -> search.hasConverged() || allowed.getAsLong() < 2,
            () -> {
              search.advance(allowed.getAsLong());
              answer = search == champion ? search.proposal() : answer;
            },
            then));
  }

  /** Runs each search until it has had so many readings. */
  private void runEach(List<LocalSearch> searches, long readings, Runnable then) {
    searches.forEach(
        search -> run(search, () -> Math.min(available(), readings - search.used()), () -> {}));
    phases.add(new Phase(() -> true, () -> {}, then));
  }

  /** Races the searches that meet the constraints; if none does, takes the nearest. */
  private void race(List<LocalSearch> all, Consumer<LocalSearch> then) {
    double least = all.stream().mapToDouble(LocalSearch::violation).min().orElseThrow();
    List<LocalSearch> field = all.stream().filter(search -> search.violation() == least).toList();
    List<double[]> points = field.stream().map(this::settledPoint).toList();
    run(
        new PairedRace(history, points, Math.max(share(RACE_SHARE), field.size())),
        leader -> then.accept(field.get(leader.position())));
  }

  /** Without noise the best point seen is known to be good, and the model's next is not. */
  private double[] settledPoint(LocalSearch search) {
    return history.isExact() && !constrained ? search.incumbent() : search.proposal();
  }

  private void pursue(LocalSearch search) {
    champion = search;
    answer = search.proposal();
    long pause = available() * 2 / 3;
    if (space.choices().length > 0 && !constrained && reconsidered < 2 && pause > 0) {
      run(search, () -> available() - pause, () -> reconsiderChoices(search));
      return;
    }
    run(
        search,
        () -> available() - (isWorthPolling(search) ? pause : 0),
        () -> {
          if (isWorthPolling(search)) {
            polled = search;
            IntegerPoll poll = new IntegerPoll(space, history, box, search);
            poll(poll, poll.searchFrom(search.proposal()));
          } else {
            lookElsewhere(search);
          }
        });
  }

  private boolean isWorthPolling(LocalSearch search) {
    IntegerPoll poll = new IntegerPoll(space, history, box, search);
    return poll.fitsIn(affordableTrials(poll));
  }

  /** Leaves as much again for second trials, the race and its winner. */
  private long affordableTrials(IntegerPoll poll) {
    return available() / 2 / TRIAL_BATCHES / poll.batch();
  }

  /** Tries the rivals of a centre, and goes on from the winner until the centre wins. */
  private void poll(IntegerPoll poll, LocalSearch centre) {
    List<LocalSearch> rivals = poll.rivals(centre.proposal(), affordableTrials(poll) - 1);
    if (rivals.isEmpty()) {
      settleOn(centre);
      return;
    }
    long trial = (long) TRIAL_BATCHES * poll.batch();
    Consumer<LocalSearch> goOn =
        winner -> {
          if (winner == centre) {
            settleOn(centre);
          } else {
            poll(poll, winner);
          }
        };
    runEach(
        rivals,
        trial,
        () -> {
          List<LocalSearch> field =
              Stream.concat(Stream.of(centre), IntegerPoll.shortList(rivals)).toList();
          runEach(field, 2 * trial, () -> race(field, goOn));
        });
  }

  private void settleOn(LocalSearch search) {
    champion = search;
    answer = search.proposal();
    run(search, this::available, () -> lookElsewhere(search));
  }

  /** Races the champion against itself with one choice changed. */
  private void reconsiderChoices(LocalSearch search) {
    reconsidered++;
    List<double[]> field = new ArrayList<>(List.of(settledPoint(search)));
    for (int choice : space.choices()) {
      for (int level = 0; level < space.levels(choice); level++) {
        if (level != field.get(0)[choice]) {
          field.add(Vectors.with(field.get(0), choice, level));
        }
      }
    }
    long readings = Math.min(available() / 3, Math.max(share(RACE_SHARE), field.size()));
    double[] widths =
        Vectors.of(space.size(), i -> Math.max(search.widths()[i], box.range(i) / 20));
    run(
        new PairedRace(history, field, readings),
        leader -> pursue(leader.position() == 0 ? search : searchFrom(leader.point(), widths)));
  }

  private void lookElsewhere(LocalSearch best) {
    champion = best;
    answer = best.proposal();
    if (!best.hasConverged()
        || available() < (TRIAL_BATCHES + 1L) * LocalSearch.leastBatch(space, history)) {
      finish(best);
      return;
    }
    Survey.Basin basin = untried.isEmpty() ? anywhere() : untried.remove();
    LocalSearch rival = searchFrom(basin.point(), basin.widths());
    run(
        rival,
        () -> available() - History.BATCH_UNIT,
        () -> race(List.of(best, rival), this::lookElsewhere));
  }

  private void finish(LocalSearch best) {
    if (!constrained) {
      List<double[]> finalists =
          List.of(
              history.isExact() || best.mayBeat(start) ? best.proposal() : start,
              best.proposal(),
              history.mayBeExact() ? best.incumbent() : best.proposal(),
              surveyed,
              start);
      PairedRace race = new PairedRace(history, finalists, Long.MAX_VALUE);
      run(race, leader -> answer = race.winner());
    }
  }

  @Override
  public void advance() {
    advance(1);
  }

  /** Does one batch, which may be no whole iteration or many. */
  @Override
  public long advance(long most) {
    if ((long) ((double) history.observations() / iterationSize) <= iterations) {
      settle();
      if (!phases.isEmpty()) {
        phases.getFirst().batch().run();

        settle();
      }
    }
    long done =
        Math.min(
            most,
            Math.max(
                phases.isEmpty() ? 1 : 0,
                (long) ((double) history.observations() / iterationSize) - iterations));
    iterations += done;
    return done;
  }

  private void settle() {
    while (!phases.isEmpty() && phases.getFirst().isDone().getAsBoolean()) {
      phases.remove().then().run();
    }
  }

  @Override
  public double[] solution() {
    return answer;
  }

  @Override
  public double estimate() {
    return champion == null ? Double.NaN : problem.goal().costSign() * champion.estimate();
  }

  @Override
  public boolean isFinished() {
    return phases.isEmpty();
  }

  @Override
  public boolean isInfeasible() {
    return constrained && (champion == null ? !screened : champion.violation() > 0);
  }

  @Override
  public List<Finding> findings() {
    return isInfeasible()
        ? Finding.warnings(
            "No point was shown to meet the constraints with "
                + Wording.percent(problem.constraints().confidence())
                + " confidence, and this is the nearest. Loosen them, widen the bounds, or raise"
                + " the budget.")
        : champion != null && champion.bordersOnFailures()
            ? Finding.warnings(
                "The answer borders on points at which the simulator fails. Use it unrounded, or"
                    + " bound the parameters short of them.")
            : List.of();
  }

  @Override
  public Set<Integer> bindingConstraints() {
    List<Constraint> onMeans = problem.constraints().onMeans();
    LocalSearch best = champion;
    return best == null
        ? Set.of()
        : IntStream.range(0, onMeans.size())
            .filter(best::binds)
            .mapToObj(k -> problem.constraints().all().indexOf(onMeans.get(k)))
            .collect(Collectors.toSet());
  }

  @Override
  public void illustrate(FigureSink figures) {
    if (polled != null) {
      // The champion of a poll holds its integers, so it has no fit of their effects.
      searchFrom(answer, polled.widths()).primed().illustrate(figures);
    } else if (champion != null) {
      champion.illustrate(figures);
    }
  }
}
