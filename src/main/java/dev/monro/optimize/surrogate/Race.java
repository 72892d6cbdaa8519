package dev.monro.optimize.surrogate;

import dev.monro.math.StandardNormal;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.stats.MeanBound;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Picks among a few points on fresh common random numbers. After each round it drops those that are
 * clearly worse than the leader (Maron and Moore, "Hoeffding Races", with paired t statistics).
 */
final class Race {
  private static final double CLEARLY = 3;

  /**
   * Standard errors by which a challenger must lead a favourite, which has all of a search's
   * evidence behind it.
   */
  private static final double SWITCHING_THRESHOLD = 2;

  private final History history;
  private final List<double[]> points;
  private final List<List<Double>> costs = new ArrayList<>();
  private final List<Integer> alive;
  private long left;

  Race(History history, List<double[]> points, long readings) {
    this.history = history;
    this.points = points;
    this.left = readings;
    this.alive =
        new ArrayList<>(
            IntStream.range(0, points.size())
                .filter(
                    k ->
                        points.subList(0, k).stream()
                            .noneMatch(other -> Arrays.equals(other, points.get(k))))
                .boxed()
                .toList());
    points.forEach(point -> costs.add(new ArrayList<>()));
  }

  boolean isDone() {
    return alive.size() < 2
        || Math.min(left, history.left()) < alive.size()
        || (history.isExact() && seeds() > 1);
  }

  private int seeds() {
    return costs.get(alive.get(0)).size();
  }

  void advance() {
    long seeds =
        Math.min(
            Math.min(left, history.left()) / alive.size(),
            Math.max(Math.max(2, History.BATCH_UNIT / alive.size()), seeds() / 2));
    List<Probe> probes =
        LongStream.generate(history::freshSeed)
            .limit(seeds)
            .boxed()
            .flatMap(seed -> alive.stream().map(k -> new Probe(points.get(k), seed)))
            .toList();
    List<Reading> found = history.observe(probes, Observer.Purpose.SELECTION);
    left -= found.size();
    for (int k = 0; k < found.size(); k++) {
      costs
          .get(alive.get(k % alive.size()))
          .add(found.get(k).isOk() ? history.cost(found.get(k)) : Double.NaN);
    }
    for (int k = alive.size(); k < found.size(); k++) {
      history.compareSeeds(
          found.get(k % alive.size()), found.get(0), found.get(k), found.get(k - k % alive.size()));
    }
    int leader = leader();
    alive.removeIf(k -> k != leader && isWorse(k, leader, CLEARLY));
  }

  private MeanBound differences(int one, int other) {
    return MeanBound.of(
        Math.min(costs.get(one).size(), costs.get(other).size()),
        seed -> costs.get(one).get(seed) - costs.get(other).get(seed));
  }

  private boolean mostlyFails(int k) {
    return 2 * costs.get(k).stream().filter(cost -> cost.isNaN()).count() > costs.get(k).size();
  }

  private boolean isWorse(int one, int other, double errors) {
    if (mostlyFails(one) != mostlyFails(other)) {
      return mostlyFails(one) && (seeds() > 2 || isDone());
    }
    MeanBound excess = differences(one, other);
    return history.isExact()
        ? excess.mean() > 0
        : excess.count() > 2
            && excess.mean() > excess.margin(StandardNormal.cumulative(-errors), 0)
            && (excess.standardError() > 1e-9 * excess.mean()
                || excess.count() > 2L * History.BATCH_UNIT
                || history.mayBeExact());
  }

  /** Returns the position of the best by its mean. */
  int leader() {
    return alive.stream()
        .reduce(
            (one, other) ->
                (mostlyFails(one) != mostlyFails(other)
                        ? mostlyFails(one)
                        : differences(one, other).mean() > 0)
                    ? other
                    : one)
        .orElseThrow();
  }

  /** Returns the first point's position, unless another has been shown to be better. */
  int winner() {
    return alive.contains(0) && !isWorse(0, leader(), SWITCHING_THRESHOLD) ? 0 : leader();
  }
}
