package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.method.RunContext;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** All that a search has observed, and the only way in which it observes more. */
final class History {
  /** Batches are multiples of this, whatever the cores, so that they never change an answer. */
  static final int BATCH_UNIT = 8;

  /**
   * With a larger budget each reading is a mean of several observations, which keeps the fits' cost
   * bounded.
   */
  private static final long MOST_READINGS = 4000;

  private static final double ROUNDING = 1e-9;

  private final SimulationProblem problem;
  private final RunContext run;
  private final Observer observer;
  private final List<Reading> readings;
  private final RandomStream random;
  private long seeds;
  private long used;
  private int agreements;
  private boolean noisy;

  History(SimulationProblem problem, RunContext run, Observer observer) {
    List<Reading> earlier = problem.earlier();
    this.problem = problem;
    this.run = run;
    this.observer = observer;
    this.readings =
        new ArrayList<>(
            earlier.subList((int) Math.max(0, earlier.size() - 4 * MOST_READINGS), earlier.size()));
    this.random = run.stream(StreamPurpose.PERTURBATIONS, 0).open();
  }

  List<Reading> readings() {
    return readings;
  }

  RandomStream random() {
    return random;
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

  private long observationsLeft() {
    return run.budget().remaining() / problem.model().transitions();
  }

  private long replicates() {
    return Math.max(1, Scalars.ceilDiv(observations() + observationsLeft(), MOST_READINGS));
  }

  /** Returns how many readings it has paid for. */
  long used() {
    return used;
  }

  /** Returns how many more it can pay for. */
  long left() {
    return observationsLeft() / replicates();
  }

  long total() {
    return used + left();
  }

  /** Observes as many of the probes as the budget allows. */
  List<Reading> observe(List<Probe> probes, Observer.Purpose purpose) {
    List<Reading> found =
        observer.observe(
            probes.subList(0, (int) Math.min(probes.size(), left())), replicates(), purpose);
    used += found.size();
    readings.addAll(found);
    return found;
  }

  /** Returns a reading's objective as a cost. */
  double cost(Reading reading) {
    return problem.goal().costSign() * reading.values()[0];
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
      // Outcomes that move in jumps often agree by chance, level and all.
      agreements +=
          cost(a) == cost(b) ? 0 : cost(a) == cost(otherA) || cost(a) == Math.rint(cost(a)) ? 1 : 4;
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
    return !noisy && agreements >= 4;
  }
}
