package dev.monro.experiment;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Finding;
import dev.monro.method.GradientEstimate;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.BatchObserver;
import dev.monro.optimize.FailureStreak;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.ObservingMethod;
import dev.monro.optimize.PointSearch;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.Verdict;
import dev.monro.optimize.select.CandidateStore;
import dev.monro.optimize.select.Select;
import dev.monro.optimize.select.Selection;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A search within a {@link RunBudget}, some of which it leaves for the verdict. */
public final class BudgetedRun extends Run<SimulationProblem, double[]> {
  private static final int TIMING_OBSERVATIONS = 8;

  /** Beyond so many iterations, only some are traced. */
  private static final int MOST_TRACED = 1000;

  private final SimulationProblem problem;
  private final Pacer pacer;
  private final SingleObserver observer;

  /** Counts the failures among observations that are made in bulk. */
  private final LongSupplier bulkFailures;

  private final StreamAddress verdictSeeds;
  private @Nullable Verdict verdict;

  private BudgetedRun(
      SimulationProblem problem,
      Treatment<SimulationProblem, double[]> treatment,
      int replication,
      Host host,
      RunContext context,
      Search<double[]> search,
      Pacer pacer,
      SingleObserver observer,
      LongSupplier bulkFailures,
      StreamAddress verdictSeeds) {
    super(treatment, replication, host, context, search);
    this.problem = problem;
    this.pacer = pacer;
    this.observer = observer;
    this.bulkFailures = bulkFailures;
    this.verdictSeeds = verdictSeeds;
  }

  /** Takes also what the judge needs besides the verdict, of so many observations in all. */
  static BudgetedRun start(
      SimulationProblem problem,
      Treatment<SimulationProblem, double[]> treatment,
      int replication,
      Host host,
      LongUnaryOperator further) {
    RunBudget share = requireNonNull(treatment.allowance());
    boolean endless =
        treatment.selects() && share.observations() == null && host.deadline().isNever();
    JournaledEvaluator journal =
        new JournaledEvaluator(
            host.evaluator(problem),
            host.stored(problem),
            record -> host.store(problem, record),
            endless ? Long.valueOf(RunBudget.ENDLESS) : share.observations());
    Pacer pacer =
        new Pacer(
            treatment,
            problem.model().transitions(),
            journal,
            host.deadline(),
            total -> further.applyAsLong(total) + (share.keeps() ? 1 : 0));
    SingleObserver observer = new SingleObserver(problem, pacer.budget, journal);
    List<Reading> known =
        Stream.concat(
                problem.earlier().stream(),
                journal.earlier().stream().map(record -> record.reading(problem)))
            .toList();
    // Seeds that earlier observations used would not be fresh.
    UnaryOperator<StreamAddress> fresh =
        address -> known.isEmpty() ? address : address.child(-known.size());
    // A selection asks for the same seeds again, and is given what they gave.
    StreamAddress streams =
        treatment.selects()
            ? treatment.streams(replication)
            : fresh.apply(treatment.streams(replication));
    if (!host.deadline().isNever() && pacer.left() > 4 * TIMING_OBSERVATIONS) {
      observer.observeEach(
          probes(
                  allowedPoint(problem, treatment),
                  StreamPurpose.CALIBRATION.within(streams).child(-1),
                  TIMING_OBSERVATIONS)
              .toList(),
          k -> Observer.Purpose.TIMING);
    }
    pacer.update();

    ObservedModel observed = new ObservedModel(problem, observer);
    boolean stores = share.keeps() && treatment.method().onlyObserves();
    RunContext context =
        new RunContext(
            streams,
            stores ? observed::run : host.cluster(),
            pacer.budget,
            treatment
                .effort()
                .iterationsWithin(treatment.iterationLimit(), pacer.budget.remaining()));
    context.keepInFlight(share.concurrency());
    if (treatment.stopping().iterations() == null) {
      context.paceByBudget();
    }
    BatchObserver bulk = new BatchObserver(problem, context);
    LongSupplier bulkFailures = bulk::failures;
    Search<double[]> search;
    Optional<CandidateStore> elsewhere =
        treatment.selects() ? host.candidates(pacer.budget) : Optional.empty();
    if (elsewhere.isPresent()) {
      Selection selection =
          ((Select) treatment.method()).start(problem.withEarlier(known), context, elsewhere.get());
      search = selection;
      bulkFailures = selection::failures;
    } else if (treatment.method() instanceof ObservingMethod method) {
      search = method.start(problem.withEarlier(known), context, stores ? observer : bulk);
    } else {
      search =
          treatment
              .method()
              .start(
                  problem
                      .on(stores ? observed : problem.model())
                      .startingAt(headedFor(problem, journal.earlier(), known)),
                  context);
    }
    // All replications share the verdict's seeds, so that they can be ranked.
    return new BudgetedRun(
        problem,
        treatment,
        replication,
        host,
        context,
        search,
        pacer,
        observer,
        bulkFailures,
        fresh.apply(treatment.selection()));
  }

  /** Returns a point that may be simulated: the start, if it is one. */
  private static double[] allowedPoint(SimulationProblem problem, Treatment<?, ?> treatment) {
    return treatment.selects() && !problem.hasComparableStart()
        ? Select.candidates(problem).point(0)
        : FeasibleSet.nearestToStart(problem);
  }

  /**
   * A method that cannot learn from earlier observations starts where the latest of them were
   * heading.
   */
  private static double[] headedFor(
      SimulationProblem problem, List<ObservationRecord> earlier, List<Reading> known) {
    return earlier.stream()
        .filter(
            record ->
                record.observation().isOk()
                    && record.purpose().compareTo(Observer.Purpose.START) < 0)
        .reduce((a, b) -> b)
        .map(record -> record.probe().point())
        .or(
            () ->
                known.stream()
                    .filter(Reading::isOk)
                    .min(
                        Comparator.comparingDouble(
                            reading -> problem.goal().costSign() * reading.values()[0]))
                    .map(Reading::point))
        .orElse(problem.start());
  }

  private static Stream<Probe> probes(double[] point, StreamAddress seeds, int count) {
    return IntStream.range(0, count).mapToObj(k -> new Probe(point, Probe.seedAt(seeds.child(k))));
  }

  /**
   * The pace is set anew after each step. An observing method's steps are short, however many
   * iterations they end.
   */
  @Override
  long step(long most) {
    return search.advance(
        treatment.method() instanceof ObservingMethod ? end.allows(iteration()) : 1);
  }

  @Override
  void stepped() {
    host.advance(pacer.progress());
    host.best(problem, search);
    pacer.update();
  }

  /** Nothing is spent on a checkpoint. */
  @Override
  Optional<GradientEstimate> prepare() {
    return Optional.empty();
  }

  @Override
  long nextCheckpoint(int checkpoints) {
    long stride = iteration() < MOST_TRACED ? 1 : Long.highestOneBit(4 * iteration() / MOST_TRACED);
    return (iteration() / stride + 1) * stride;
  }

  @Override
  List<Finding> findings() {
    return search.findings();
  }

  /**
   * Returns how the search's solution and the start fare on fresh seeds, which the first call
   * observes.
   */
  Verdict verdict() {
    if (verdict == null) {
      double[] solution = search.solution();
      int pairs = pacer.release();
      boolean paired = !Arrays.equals(solution, problem.start()) && problem.hasComparableStart();
      List<List<Observation>> found =
          observe(
              paired ? List.of(solution, problem.start()) : List.of(solution),
              paired ? pairs : 2 * pairs,
              k -> k == 0 ? Observer.Purpose.ANSWER : Observer.Purpose.START);
      Verdict first =
          new Verdict(
              problem, solution, found.get(0), paired ? found.get(1) : List.of(), observer.seen());
      verdict = first.isBroken() ? fallBack(first) : first;
      verdict =
          verdict.orStartIfWorse(
              treatment.selects(),
              search.isInfeasible()
                  || verdict.isBroken()
                  || Finding.Kind.UNPROVEN.isAmong(search.findings()));
    }
    return verdict;
  }

  /**
   * An answer that fresh seeds show to break a constraint gives way to the search's safer point, if
   * it has one.
   */
  private Verdict fallBack(Verdict broken) {
    List<double[]> safer =
        search instanceof PointSearch own && !own.fellShort() ? own.alternatives() : List.of();
    int seeds = (int) Math.min(broken.atAnswer().size(), furtherLeft());
    return safer.isEmpty() || seeds < 2
        ? broken
        : new Verdict(
            problem,
            safer.get(0),
            observe(safer.subList(0, 1), seeds, k -> Observer.Purpose.ANSWER).get(0),
            broken.atStart().stream().limit(seeds).toList(),
            observer.seen());
  }

  /** Returns how many observations the judge may still make besides the verdict. */
  long furtherLeft() {
    return Math.min(pacer.further(), pacer.budget.remaining() / problem.model().transitions());
  }

  /**
   * Ends the search, and returns how many observations are left for a judge that wants no verdict,
   * but for one to repeat.
   */
  long release() {
    return Math.min(
            2L * pacer.release() + pacer.further(),
            pacer.budget.remaining() / problem.model().transitions())
        - 1;
  }

  /**
   * Returns each point's observations on the verdict's first seeds, up to any that the deadline cut
   * off.
   */
  List<List<Observation>> observe(
      List<double[]> points, int seeds, IntFunction<Observer.Purpose> purposes) {
    int count = points.size();
    List<Observation> found =
        observer.observeEach(
            probes(points.get(0), verdictSeeds, seeds)
                .flatMap(probe -> points.stream().map(point -> new Probe(point, probe.seed())))
                .toList(),
            k -> purposes.apply(k % count));
    if (!found.isEmpty() && observer.failures() == observations()) {
      throw new FailureStreak.AlwaysFails(observations(), observer.lastFailure(), true);
    }
    return IntStream.range(0, count)
        .mapToObj(
            own ->
                IntStream.iterate(own, k -> k < found.size(), k -> k + count)
                    .mapToObj(found::get)
                    .toList())
        .toList();
  }

  /**
   * Returns what is amiss with a user's own simulator, given how a point fared on the verdict's
   * seeds. It observes the first of those again.
   */
  List<Finding> faultsOfSimulator(Verdict judged) {
    List<Observation> seen = judged.atAnswer();
    if (!requireNonNull(treatment.allowance()).keeps() || seen.isEmpty() || furtherLeft() < 1) {
      return List.of();
    }
    double[] point = judged.answer();
    boolean differs =
        observe(List.of(point), 1, k -> Observer.Purpose.REPEAT).get(0).stream()
            .anyMatch(
                again ->
                    again.isOk()
                        && seen.get(0).isOk()
                        && !SeedWarnings.agree(
                            problem.values(point, again), problem.values(point, seen.get(0))));
    boolean constant =
        seen.size() > SeedWarnings.FEW
            && Stream.of(seen, judged.atStart())
                .allMatch(all -> all.stream().map(Observation::outputs).distinct().count() <= 1);
    return Stream.of(
            Finding.Kind.WARNING.saying(
                differs ? SeedWarnings.TWO_VALUES : constant ? SeedWarnings.ONE_VALUE : ""),
            Finding.Kind.NOTE.saying(observer.remark()))
        .filter(own -> !own.text().isEmpty())
        .toList();
  }

  /** Returns how many observations have been made. */
  public long observations() {
    return pacer.spent();
  }

  public long failures() {
    return bulkFailures.getAsLong() + observer.failures();
  }

  String describeFailures() {
    return Wording.number((double) failures())
        + " of "
        + Wording.count(observations(), "observation")
        + " failed."
        + observer.describeFailures(requireNonNull(treatment.allowance()).keeps());
  }
}
