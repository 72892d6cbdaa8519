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
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.LongSupplier;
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

  static BudgetedRun start(
      SimulationProblem problem,
      Treatment<SimulationProblem, double[]> treatment,
      int replication,
      Host host) {
    RunBudget share = requireNonNull(treatment.allowance());
    boolean endless =
        treatment.selects() && share.observations() == null && host.deadline().isNever();
    JournaledEvaluator journal =
        new JournaledEvaluator(
            host.evaluator(problem),
            host.stored(problem),
            record -> host.store(problem, record),
            endless ? Long.valueOf(RunBudget.ENDLESS) : share.observations());
    Pacer pacer = new Pacer(treatment, problem.model().transitions(), journal, host.deadline());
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
        .filter(record -> record.observation().isOk() && record.purpose() != Observer.Purpose.START)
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
    host.best(
        () ->
            (Double.isNaN(search.estimate())
                    ? ""
                    : "about " + Wording.number(search.estimate(), 4) + " ")
                + "at "
                + problem.describe(search.solution(), 3));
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
      IntPredicate isStart = k -> paired && k % 2 == 1;
      List<Observation> found =
          observer.observeEach(
              probes(solution, verdictSeeds, paired ? pairs : 2 * pairs)
                  .flatMap(
                      probe ->
                          paired
                              ? Stream.of(probe, new Probe(problem.start(), probe.seed()))
                              : Stream.of(probe))
                  .toList(),
              k -> isStart.test(k) ? Observer.Purpose.START : Observer.Purpose.ANSWER);
      if (!found.isEmpty() && observer.failures() == observations()) {
        throw new FailureStreak.AlwaysFails(observations(), observer.lastFailure(), true);
      }
      Function<IntPredicate, List<Observation>> side =
          kept -> IntStream.range(0, found.size()).filter(kept).mapToObj(found::get).toList();
      verdict =
          new Verdict(
                  problem,
                  solution,
                  side.apply(isStart.negate()),
                  side.apply(isStart),
                  observer.seen())
              .orStartIfWorse(treatment.selects(), search.isInfeasible());
    }
    return verdict;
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
