package dev.monro.experiment;

import dev.monro.method.Budget;
import dev.monro.optimize.FailureStreak;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.ValueRange;
import dev.monro.settings.Wording;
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
 * Pays for observations, has each one evaluated and journaled, and keeps count of those that fail.
 */
final class SingleObserver implements Observer {
  private final SimulationProblem problem;
  private final Budget budget;
  private final JournaledEvaluator evaluator;
  private final FailureStreak streak = new FailureStreak();
  private final ValueRange seen = new ValueRange();
  private final Map<Observation.Status, Long> failures = new EnumMap<>(Observation.Status.class);

  /** The latest message of each kind of failure. */
  private final Map<Observation.Status, String> examples = new EnumMap<>(Observation.Status.class);

  private List<Probe> expected = List.of();
  private long next;
  private String lastFailure = "";
  private String remark = "";

  SingleObserver(SimulationProblem problem, Budget budget, JournaledEvaluator evaluator) {
    this.problem = problem;
    this.budget = budget;
    this.evaluator = evaluator;
    this.next =
        evaluator.earlier().stream().mapToLong(record -> record.number() + 1).max().orElse(0);
    evaluator.earlier().forEach(record -> note(record.probe(), record.observation()));
  }

  ValueRange seen() {
    return seen;
  }

  long failures() {
    return failures.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Returns what the latest observation that succeeded had to say. */
  String remark() {
    return remark;
  }

  String lastFailure() {
    return lastFailure;
  }

  /** Returns a line for each kind of failure, with its count if every observation came this way. */
  String describeFailures(boolean counted) {
    return examples.entrySet().stream()
        .map(
            kind ->
                "\n"
                    + (counted ? failures.get(kind.getKey()) + " with" : "Some with")
                    + " the status "
                    + Wording.key(kind.getKey())
                    + ", as in: "
                    + kind.getValue()
                        .lines()
                        .limit(4)
                        .map(String::strip)
                        .collect(Collectors.joining(" ")))
        .collect(Collectors.joining());
  }

  private static List<Probe> each(List<Probe> probes, long replicates) {
    return probes.stream()
        .flatMap(probe -> LongStream.range(0, replicates).mapToObj(probe::replicate))
        .toList();
  }

  @Override
  public void expect(List<Probe> probes, long replicates) {
    expected = each(probes, replicates);
  }

  @Override
  public List<Reading> observe(List<Probe> probes, long replicates, Purpose purpose) {
    List<Observation> found = observeEach(each(probes, replicates), k -> purpose);
    if (found.size() < probes.size() * replicates) {
      throw new Budget.Exhausted();
    }
    return IntStream.range(0, probes.size())
        .mapToObj(
            k ->
                Reading.of(
                    probes.get(k),
                    problem.successes(
                        probes.get(k).point(),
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
    long repeated = evaluator.repeated();
    next += probes.size();
    @Nullable Observation[] found = new Observation[probes.size()];
    evaluator.expect(
        IntStream.range(0, expected.size())
            .mapToObj(k -> new Evaluator.Request(next + k, Purpose.SEARCH, expected.get(k)))
            .toList());
    expected = List.of();
    evaluator.evaluate(
        IntStream.range(0, found.length)
            .mapToObj(k -> new Evaluator.Request(first + k, purposes.apply(k), probes.get(k)))
            .toList(),
        (request, observation) -> found[(int) (request.number() - first)] = observation);
    List<Observation> arrived =
        Arrays.stream(found).takeWhile(Objects::nonNull).map(Objects::requireNonNull).toList();
    IntStream.range(0, arrived.size()).forEach(k -> note(probes.get(k), arrived.get(k)));
    // A simulator that was down when the run stopped gets another chance.
    if (evaluator.repeated() - repeated < found.length) {
      streak.check(() -> lastFailure);
    }
    return arrived;
  }

  private void note(Probe probe, Observation observation) {
    streak.add(observation.isOk());
    if (observation.isOk()) {
      remark = observation.message();
      seen.add(probe.point(), problem.values(probe.point(), observation)[0]);
    } else {
      failures.merge(observation.status(), 1L, Long::sum);
      lastFailure = observation.message();
      examples.put(observation.status(), lastFailure);
    }
  }
}
