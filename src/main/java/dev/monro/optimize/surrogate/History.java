package dev.monro.optimize.surrogate;

import dev.monro.method.RunContext;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.Responses;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/**
 * All that a search has observed, the only way in which it observes more, and its answer so far.
 */
final class History {
  private static final double ROUNDING = 1e-9;

  /**
   * Some probes to observe, as far as the budget allows.
   *
   * @param ahead those that will begin the next batch
   */
  record Batch(List<Probe> probes, List<Probe> ahead, long replicates, Observer.Purpose purpose) {}

  final SimulationProblem problem;
  final Responses responses;
  final List<Constraint> constraints;
  final RandomStream random;
  private final RunContext run;
  private final long mostReadings;
  private final List<Reading> readings;
  private Function<Batch, List<Reading>> observer = batch -> List.of();
  private List<Probe> inFlight = List.of();
  private Answer answer;
  private long seeds;
  private final long earlierObservations;
  private int agreements;
  private boolean noisy;

  History(SimulationProblem problem, RunContext run, long mostReadings) {
    List<Reading> earlier = problem.earlier();
    this.problem = problem;
    this.responses = problem.responses();
    this.constraints = problem.constraints().onMeans();
    this.run = run;
    this.earlierObservations = observations();
    this.mostReadings = responses.hasTails() ? Long.MAX_VALUE : mostReadings;
    this.readings =
        new ArrayList<>(
            earlier.subList(
                Math.max(0, earlier.size() - 4 * Tuning.MOST_READINGS), earlier.size()));
    this.random = run.stream(StreamPurpose.PERTURBATIONS, 0).open();
    this.answer = Answer.untested(FeasibleSet.nearestToStart(problem), constraints.size());
  }

  void observeThrough(Function<Batch, List<Reading>> given) {
    observer = given;
  }

  List<Reading> readings() {
    return readings;
  }

  Answer answer() {
    return answer;
  }

  void propose(Answer best) {
    answer = best;
  }

  long freshSeed() {
    return Probe.seedAt(run.stream(StreamPurpose.SAMPLES, seeds++));
  }

  /** Returns the probes of all the points, on one fresh seed after another. */
  List<Probe> onFreshSeeds(List<double[]> points, long count) {
    return LongStream.generate(this::freshSeed)
        .limit(count)
        .boxed()
        .flatMap(seed -> points.stream().map(point -> new Probe(point, seed)))
        .toList();
  }

  /** Returns how many observations this search has made. */
  long observations() {
    return run.budget().spent() / problem.model().transitions();
  }

  long observationsLeft() {
    return run.budget().remaining() / problem.model().transitions();
  }

  /** Returns the observations in a reading. */
  long replicates() {
    return (observations() + observationsLeft() - 1) / mostReadings + 1;
  }

  /** Returns how many more readings it can pay for. */
  long left() {
    return Math.max(0, observationsLeft() / replicates() - inFlight.size());
  }

  /**
   * Returns the readings that keep every core busy for as long as a batch waits for its slowest; 0
   * if the job asks for no concurrency. A small budget still gets several rounds.
   */
  int round() {
    return run.concurrency() == 1
        ? 0
        : (int)
            Math.min(
                (long) Tuning.ROUND * run.concurrency() / replicates(), total() / Tuning.BATCH);
  }

  long total() {
    return (observations() - earlierObservations + observationsLeft()) / replicates();
  }

  long share(double share) {
    return (long) (share * (double) total());
  }

  /** Observes as many of the probes as the budget allows. */
  List<Reading> observe(List<Probe> probes, Observer.Purpose purpose) {
    return observe(probes, List.of(), purpose);
  }

  /**
   * The same, with further probes that nothing waits for. Their readings are there after the next
   * batch.
   */
  List<Reading> observe(List<Probe> probes, List<Probe> ahead, Observer.Purpose purpose) {
    List<Probe> all = Stream.concat(inFlight.stream(), probes.stream()).toList();
    int earlier = inFlight.size();
    inFlight = ahead;
    List<Reading> found =
        all.isEmpty() || observationsLeft() < replicates()
            ? List.of()
            : observer.apply(new Batch(all, ahead, replicates(), purpose));
    readings.addAll(found);
    return found.subList(Math.min(earlier, found.size()), found.size());
  }

  /** Observes each probe only once, whatever the budget, and keeps nothing for the fits. */
  List<Reading> observeOnce(List<Probe> probes) {
    observe(List.of(), Observer.Purpose.SEARCH);
    return observer.apply(new Batch(probes, List.of(), 1, Observer.Purpose.SEARCH));
  }

  /**
   * Returns a number for each reading, whose mean at a point is the cost there; NaN for a failure.
   */
  double[] costs(List<Reading> all) {
    return values(all, pool -> responses.costs(0, pool));
  }

  /** Returns the same for by how much a constraint on means is broken. */
  double[] excesses(int constraint, List<Reading> all) {
    return values(all, pool -> responses.excesses(constraints.get(constraint), pool));
  }

  static double[] values(List<Reading> all, Function<List<Reading>, double[]> response) {
    double[] found = response.apply(all.stream().filter(Reading::isOk).toList());
    double[] values = new double[all.size()];
    for (int k = 0, next = 0; k < values.length; k++) {
      values[k] = all.get(k).isOk() ? found[next++] : Double.NaN;
    }
    return values;
  }

  /** Returns the points at which a reading met every inequality on means. */
  List<double[]> safePoints() {
    List<double[]> excesses =
        IntStream.range(0, constraints.size())
            .filter(k -> !constraints.get(k).isEquality())
            .mapToObj(k -> excesses(k, readings))
            .toList();
    return IntStream.range(0, readings.size())
        .filter(k -> readings.get(k).isOk() && excesses.stream().allMatch(own -> own[k] <= 0))
        .mapToObj(k -> readings.get(k).point())
        .toList();
  }

  /** Returns the risk that each constraint on means may take (Bonferroni). */
  double risk() {
    return (1 - problem.constraints().confidence()) / Math.max(1, constraints.size());
  }

  /**
   * Takes the readings of two points on each of two seeds, to learn whether a difference depends on
   * its seed.
   */
  void compareSeeds(Reading a, Reading b, Reading otherA, Reading otherB) {
    if (Stream.of(a, b, otherA, otherB).allMatch(Reading::isOk)) {
      for (int i = 0; i < a.values().length; i++) {
        double size =
            Math.abs(a.values()[i]) + Math.abs(b.values()[i]) + Math.abs(otherA.values()[i]);
        double difference = a.values()[i] - b.values()[i];
        noisy |=
            Math.abs(difference - otherA.values()[i] + otherB.values()[i])
                > ROUNDING * Math.abs(difference) + 1e-14 * size;
      }
      // Outcomes that move in jumps often agree by chance, level and all, so they count less.
      double value = a.values()[0];
      agreements +=
          value == b.values()[0]
              ? 0
              : value == otherA.values()[0] || value == Math.rint(value) ? 1 : Tuning.BATCH / 2;
    }
  }

  /** Returns whether no difference has yet been seen to depend on its seed. */
  boolean mayBeExact() {
    return !noisy;
  }

  /**
   * Returns whether common random numbers have been seen to take all the noise out of a difference.
   */
  boolean isExact() {
    return !noisy && agreements >= Tuning.BATCH / 2;
  }
}
