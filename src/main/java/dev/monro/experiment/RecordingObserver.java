package dev.monro.experiment;

import dev.monro.method.Budget;
import dev.monro.optimize.FailureStreak;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.ValueRange;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Observes one at a time, and records each. A search is a function of its seed, its budget and what
 * it observed. So a resumed one simply starts again, and is given the stored observations until it
 * asks for a new one.
 *
 * <p>With another budget, or where the clock set the pace, the search would ask for other points.
 * It is then a new stage, which knows all that the earlier ones observed.
 */
final class RecordingObserver implements Observer {
  private final SimulationProblem problem;
  private final Budget budget;
  private final SearchHost host;
  private final List<ObservationRecord> earlier;
  private final Map<Long, ObservationRecord> repeatable;
  private final int stage;
  private final FailureStreak streak = new FailureStreak();
  private final ValueRange seen = new ValueRange();
  private final Map<Observation.Status, Long> failures = new EnumMap<>(Observation.Status.class);
  private final Map<Observation.Status, String> examples = new EnumMap<>(Observation.Status.class);
  private @Nullable Long plannedBudget;
  private long next;
  private long repeated;
  private String lastFailure = "";

  RecordingObserver(
      SimulationProblem problem, Budget budget, @Nullable Long plannedBudget, SearchHost host) {
    List<ObservationRecord> stored = host.stored();
    int latest = stored.stream().mapToInt(ObservationRecord::stage).max().orElse(0);
    boolean repeats =
        stored.stream()
            .filter(record -> record.stage() == latest)
            .allMatch(record -> record.budget() != null && record.budget().equals(plannedBudget));
    int own = repeats ? latest : latest + 1;
    this.problem = problem;
    this.budget = budget;
    this.host = host;
    this.plannedBudget = plannedBudget;
    this.stage = own;
    this.earlier = stored.stream().filter(record -> record.stage() < own).toList();
    this.repeatable =
        stored.stream()
            .filter(record -> record.stage() == own)
            .collect(Collectors.toMap(ObservationRecord::number, record -> record));
    this.next = earlier.stream().mapToLong(record -> record.number() + 1).max().orElse(0);
    earlier.forEach(record -> note(record.probe(), record.observation()));
  }

  /** Returns what the earlier stages observed. */
  List<ObservationRecord> earlier() {
    return earlier;
  }

  /** Notes that the clock now sets the pace, so that this stage cannot be repeated. */
  void paceByClock() {
    plannedBudget = null;
  }

  /** Returns how many observations came from the store. */
  long repeated() {
    return repeated;
  }

  ValueRange seen() {
    return seen;
  }

  Map<Observation.Status, Long> failures() {
    return failures;
  }

  /** Returns the latest message of a kind of failure. */
  String example(Observation.Status kind) {
    return examples.getOrDefault(kind, "");
  }

  String lastFailure() {
    return lastFailure;
  }

  @Override
  public List<Reading> observe(List<Probe> probes, long replicates, Purpose purpose) {
    List<Observation> found =
        observeEach(
            probes.stream()
                .flatMap(probe -> LongStream.range(0, replicates).mapToObj(probe::replicate))
                .toList(),
            k -> purpose);
    if (found.size() < probes.size() * replicates) {
      throw new Budget.Exhausted();
    }
    return IntStream.range(0, probes.size())
        .mapToObj(
            k ->
                Reading.of(
                    probes.get(k),
                    problem.successes(
                        found.subList((int) (k * replicates), (int) ((k + 1) * replicates)))))
        .toList();
  }

  /** Returns the observations in order, up to the first that the deadline cut off. */
  List<Observation> observeEach(List<Probe> probes, IntFunction<Purpose> purposes) {
    budget.spend(probes.size() * problem.model().transitions());
    return observePaid(probes, purposes);
  }

  List<Observation> observePaid(List<Probe> probes, IntFunction<Purpose> purposes) {
    long first = next;
    next += probes.size();
    @Nullable Observation[] found = new Observation[probes.size()];
    List<Integer> missing = new ArrayList<>();
    for (int k = 0; k < found.length; k++) {
      ObservationRecord stored = repeatable.remove(first + k);
      if (stored != null
          && stored.probe().seed() == probes.get(k).seed()
          && Arrays.equals(stored.probe().point(), probes.get(k).point())) {
        found[k] = stored.observation();
        repeated++;
      } else {
        missing.add(k);
      }
    }
    host.executor()
        .run(
            problem,
            missing.stream().map(probes::get).toList(),
            host.deadline(),
            (position, observation) -> {
              int k = missing.get(position);
              found[k] = observation;
              host.store(
                  new ObservationRecord(
                      first + k,
                      purposes.apply(k),
                      probes.get(k),
                      observation,
                      stage,
                      plannedBudget));
            });
    List<Observation> arrived =
        Arrays.stream(found).takeWhile(Objects::nonNull).map(Objects::requireNonNull).toList();
    IntStream.range(0, arrived.size()).forEach(k -> note(probes.get(k), arrived.get(k)));
    // A simulator that was down when the run stopped gets another chance.
    if (!missing.isEmpty()) {
      streak.check(() -> lastFailure);
    }
    return arrived;
  }

  private void note(Probe probe, Observation observation) {
    streak.add(observation.isOk());
    if (observation.isOk()) {
      seen.add(probe.point(), problem.values(observation)[0]);
    } else {
      failures.merge(observation.status(), 1L, Long::sum);
      lastFailure = observation.message();
      examples.put(observation.status(), lastFailure);
    }
  }
}
