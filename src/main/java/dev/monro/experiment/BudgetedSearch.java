package dev.monro.experiment;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Budget;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.method.Threads;
import dev.monro.optimize.BatchObserver;
import dev.monro.optimize.FailureStreak;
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
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One search within an {@link RunBudget}, and then its verdict. */
public final class BudgetedSearch {
  private static final int TIMING_OBSERVATIONS = 8;

  /**
   * A selection carries its own guarantee, so its verdict is short, and follows what it has spent.
   */
  private static final int MOST_SELECTION_PAIRS = 1000;

  private static final int LEAST_SELECTION_TOTAL = 400;

  /** The share of the time left that is planned for, since the pace varies. */
  private static final double PLANNED_TIME = 0.9;

  private final SimulationProblem problem;
  private final Treatment<SimulationProblem, double[]> treatment;
  private final RunBudget allowance;
  private final SearchHost host;
  private final Budget budget = new Budget(Long.MAX_VALUE);
  private final RecordingObserver recorder;
  private final long each;

  /** The most observations to make. */
  private final long most;

  private final boolean selects;
  private final List<Step> steps = new ArrayList<>();
  private long total;
  private long timedFrom = System.nanoTime();
  private long timedCount;

  /** Observations a second; 0 until some have been timed. */
  private double rate;

  /** Where the search stood after an iteration. */
  public record Step(long iteration, long spent, double estimate) {}

  /**
   * How it ended.
   *
   * @param spent in the budget's units, which are transitions
   */
  public record Ending(
      Verdict verdict,
      Search<double[]> search,
      List<Step> steps,
      Map<String, Double> gains,
      long spent,
      long failures,
      List<String> warnings) {
    public boolean isInfeasible() {
      return search.isInfeasible()
          || verdict.constraints().stream().anyMatch(Verdict.Check::broken);
    }
  }

  public BudgetedSearch(
      SimulationProblem problem,
      Treatment<SimulationProblem, double[]> treatment,
      SearchHost host) {
    this.problem = problem;
    this.treatment = treatment;
    this.allowance = requireNonNull(treatment.allowance());
    this.host = host;
    this.each = problem.model().transitions();
    this.selects = treatment.method() instanceof Select;
    boolean endless = selects && allowance.observations() == null;
    this.most = endless ? RunBudget.ENDLESS : allowance.most();
    this.recorder =
        new RecordingObserver(
            problem.withEarlier(List.of()),
            budget,
            endless && host.deadline().isNever() ? Long.valueOf(most) : allowance.observations(),
            host);
    this.total = most;
  }

  public Ending run(int replication) {
    List<Reading> known =
        Stream.concat(
                problem.earlier().stream(),
                recorder.earlier().stream().map(record -> record.reading(problem)))
            .toList();
    // Seeds that earlier observations used would not be fresh.
    UnaryOperator<StreamAddress> fresh =
        address -> known.isEmpty() ? address : address.child(-known.size());
    // A selection asks for the same seeds again, and is given what they gave.
    StreamAddress streams =
        selects ? treatment.streams(replication) : fresh.apply(treatment.streams(replication));
    budget.restore(recorder.earlier().size() * each);
    if (!host.deadline().isNever()
        && problem.constraints().allow(problem.start())
        && total > 4 * TIMING_OBSERVATIONS + spent()) {
      recorder.observeEach(
          probes(
              problem.start(),
              StreamPurpose.CALIBRATION.within(streams).child(-1),
              TIMING_OBSERVATIONS),
          k -> Observer.Purpose.TIMING);
    }
    pace();
    ObservedModel observed = new ObservedModel(problem, recorder);
    boolean stores = allowance.keeps() && treatment.method().onlyObserves();
    RunContext run =
        new RunContext(
            streams,
            stores ? observed::run : host.batches(),
            budget,
            treatment.effort().iterationsWithin(treatment.iterationLimit(), budget.remaining()));
    if (treatment.stopping().iterations() == null) {
      run.paceByBudget();
    }
    BatchObserver unstored = new BatchObserver(problem, run);
    Optional<CandidateStore> elsewhere = selects ? host.candidates(budget) : Optional.empty();
    Search<double[]> search =
        elsewhere.isPresent()
            ? ((Select) treatment.method()).start(problem, run, elsewhere.get())
            : treatment.method() instanceof ObservingMethod method
                ? method.start(problem.withEarlier(known), run, stores ? recorder : unstored)
                : treatment
                    .method()
                    .start(
                        problem
                            .on(stores ? observed : problem.model())
                            .startingAt(startingFrom(known)),
                        run);
    search(search);
    if (selects) {
      total = Math.min(total, Math.max(LEAST_SELECTION_TOTAL, spent()));
    }
    // All replications share the verdict's seeds, so that they can be ranked.
    Verdict verdict =
        judge(search.solution(), fresh.apply(treatment.selection()))
            .orStartIfWorse(selects, search.isInfeasible());
    long failures =
        (elsewhere.isPresent() ? ((Selection) search).failures() : unstored.failures())
            + recorder.failures().values().stream().mapToLong(Long::longValue).sum();
    List<String> warnings = new ArrayList<>(verdict.warnings());
    if (selects) {
      warnings.replaceAll(
          warning ->
              !warning.startsWith(Verdict.NO_IMPROVEMENT)
                  ? warning
                  : verdict.staysAtStart()
                      ? "It is the start."
                      : "Fresh seeds did not show it to be better than the start, which may be as"
                          + " good.");
    }
    search.remark().ifPresent(remark -> warnings.add(0, remark));
    if (failures > 0) {
      warnings.add(describeFailures(failures));
    }
    return new Ending(verdict, search, steps, run.gains(), budget.spent(), failures, warnings);
  }

  private long spent() {
    return budget.spent() / each;
  }

  /**
   * A method that cannot learn from earlier observations starts where the latest of them were
   * heading.
   */
  private double[] startingFrom(List<Reading> known) {
    return recorder.earlier().stream()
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

  private void search(Search<double[]> search) {
    try {
      for (long iteration = 0;
          iteration < treatment.iterationLimit()
              && !search.isFinished()
              && host.deadline().secondsLeft() > 0; ) {
        Threads.stopIfInterrupted();
        long done =
            search.advance(
                treatment.method() instanceof ObservingMethod
                    ? treatment.iterationLimit() - iteration
                    : 1);
        iteration += done;
        if (done > 0
            && (steps.size() < 1000 || iteration % Long.highestOneBit(iteration / 250) == 0)) {
          steps.add(new Step(iteration, budget.spent(), search.estimate()));
        }
        host.advance(
            total == RunBudget.ENDLESS ? 0 : (double) spent() / total,
            search.estimate(),
            search.solution());
        pace();
      }
    } catch (Budget.Exhausted spent) {
      // The search still holds its last whole iteration.
    }
  }

  /**
   * Sets what the search may spend: what the budget and the clock allow, less the verdict's share.
   */
  private void pace() {
    long made = spent() - budget.restored() / each - recorder.repeated();
    if (made == 0) {
      timedFrom = System.nanoTime();
    } else if (!host.deadline().isNever()) {
      if (made > timedCount) {
        rate = (made - timedCount) / ((System.nanoTime() - timedFrom) / 1e9);
      }
      total =
          (long)
              Math.min(
                  (double) most,
                  spent() + PLANNED_TIME * rate * Math.max(0, host.deadline().secondsLeft()));
      if (total < most) {
        recorder.paceByClock();
      }
      if (timedCount == 0) {
        // The first observations also started the simulators, so they time only the next.
        timedFrom = System.nanoTime();
        timedCount = made;
      }
    }
    long own = treatment.stopping().budgetLimit();
    budget.limitTo(Math.min(own, (total - 2 * pairs()) * each));
  }

  private long pairs() {
    return Math.min(
        selects && allowance.verdictPairs() == null
            ? Math.min(MOST_SELECTION_PAIRS, allowance.pairs(total))
            : allowance.pairs(total),
        Math.max(2, (total - recorder.earlier().size()) / 4));
  }

  private Verdict judge(double[] answer, StreamAddress seeds) {
    budget.limitTo(most * each);
    int pairs = (int) Math.min(pairs(), budget.remaining() / each / 2);
    boolean paired = !Arrays.equals(answer, problem.start()) && problem.hasComparableStart();
    List<Probe> probes =
        probes(answer, seeds, paired ? pairs : 2 * pairs).stream()
            .flatMap(
                probe ->
                    paired
                        ? Stream.of(probe, new Probe(problem.start(), probe.seed()))
                        : Stream.of(probe))
            .toList();
    IntPredicate isStart = k -> paired && k % 2 == 1;
    List<Observation> found =
        recorder.observeEach(
            probes, k -> isStart.test(k) ? Observer.Purpose.START : Observer.Purpose.ANSWER);
    if (!found.isEmpty()
        && recorder.failures().values().stream().mapToLong(Long::longValue).sum() == spent()) {
      throw new FailureStreak.AlwaysFails(spent(), recorder.lastFailure(), true);
    }
    Map<Boolean, List<Observation>> sides =
        IntStream.range(0, found.size())
            .boxed()
            .collect(
                Collectors.partitioningBy(
                    isStart::test, Collectors.mapping(found::get, Collectors.toList())));
    return new Verdict(
        problem,
        answer,
        requireNonNull(sides.get(false)),
        requireNonNull(sides.get(true)),
        recorder.seen());
  }

  private static List<Probe> probes(double[] point, StreamAddress seeds, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> new Probe(point, Probe.seedAt(seeds.child(k))))
        .toList();
  }

  private String describeFailures(long failures) {
    return Wording.number((double) failures)
        + " of "
        + Wording.count(spent(), "observation")
        + " failed."
        + recorder.failures().entrySet().stream()
            .map(
                kind ->
                    "\n"
                        + (allowance.keeps() ? kind.getValue() + " with" : "Some with")
                        + " the status "
                        + Wording.key(kind.getKey())
                        + ", as in: "
                        + recorder
                            .example(kind.getKey())
                            .lines()
                            .limit(4)
                            .map(String::strip)
                            .collect(Collectors.joining(" ")))
            .collect(Collectors.joining());
  }
}
