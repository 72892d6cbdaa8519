package dev.monro.optimize.surrogate;

import dev.monro.optimize.Constraint;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.stats.Interval;
import dev.monro.stats.MeanBound;
import dev.monro.stats.StudentT;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Points that all meet the same seeds in the same order, so that any two can be compared seed by
 * seed.
 */
final class Ledger {
  private final History history;

  /**
   * A point is shown feasible only if each constraint is, so they need not share the risk (Berger).
   * But the more parameters there are, the more points get a try.
   */
  private final double risk;

  private final List<Long> seeds = new ArrayList<>();
  private final Map<DoubleBuffer, Entry> entries = new LinkedHashMap<>();

  /** A point's readings, and from each its cost and then each constraint's excess. */
  final class Entry {
    final double[] point;
    private final List<Reading> readings = new ArrayList<>();
    private double[][] values = new double[1 + history.constraints.size()][0];

    private List<MeanBound> series = List.of();
    private final boolean[] yesOrNo = new boolean[history.constraints.size()];

    private Entry(double[] point) {
      this.point = point;
    }

    int count() {
      return readings.size();
    }

    boolean fails() {
      return PairedRace.mostlyFails(values[0]);
    }

    MeanBound series(int response) {
      return series.get(response);
    }

    MeanBound first(int response, int seeds) {
      return MeanBound.of(Math.min(seeds, count()), seed -> values[response][seed]);
    }

    /** Returns by how much a response exceeds another point's, on the seeds that both have met. */
    MeanBound over(Entry other, int response) {
      return MeanBound.of(
          Math.min(count(), other.count()),
          seed -> values[response][seed] - other.values[response][seed]);
    }

    /**
     * Returns the levels that its own readings show. The margin allows for a long tail, and for a
     * rare event as large as any seen elsewhere.
     */
    List<Level> levels() {
      return IntStream.range(0, history.constraints.size())
          .mapToObj(
              k -> {
                MeanBound own = series(k + 1);
                if (own.count() < 2) {
                  return Level.UNKNOWN;
                }
                double margin = margin(k, own, own.count());
                Interval bounds =
                    history
                        .responses
                        .excess(history.constraints.get(k))
                        .withTails(
                            Interval.around(own.mean(), margin),
                            readings.stream().filter(Reading::isOk).toList(),
                            risk);
                return new Level(own.mean(), bounds.high() - own.mean());
              })
          .toList();
    }
  }

  Ledger(History history) {
    this.history = history;
    this.risk =
        (1 - history.problem.constraints().confidence()) / Math.sqrt(history.problem.dimension());
  }

  /** Returns the margin that a constraint's series would have on so many seeds. */
  double margin(int constraint, MeanBound series, double count) {
    double z = StudentT.upperQuantile((long) count - 1, risk);
    double skew = Math.max(0, series.skewness()) * (2 * z * z + 1) / (6 * Math.sqrt(count));
    double error =
        series.count() < 2 ? 0 : series.standardError() * Math.sqrt(series.count() / count);
    return Math.max(
        (z + skew) * error,
        -StrictMath.log(risk)
            / count
            * (isOnAChance(constraint) ? 1 : series.range() > 0 ? 0 : widestRange(constraint)));
  }

  /** Returns whether a constraint is on the chance of an event, for all that has been seen. */
  private boolean isOnAChance(int constraint) {
    Constraint own = history.constraints.get(constraint);
    return own.mayBeOnAChance()
        && entries.values().stream().allMatch(entry -> entry.yesOrNo[constraint]);
  }

  private double widestRange(int constraint) {
    return entries.values().stream()
                .mapToDouble(own -> own.series(constraint + 1).range())
                .min()
                .orElse(0)
            > 0
        ? 0
        : Math.min(
            Math.abs(history.constraints.get(constraint).limit()) * Tuning.BATCH,
            entries.values().stream()
                .mapToDouble(own -> own.series(constraint + 1).range())
                .max()
                .orElse(0));
  }

  Collection<Entry> entries() {
    return entries.values();
  }

  Optional<Entry> find(double[] point) {
    return Optional.ofNullable(entries.get(DoubleBuffer.wrap(point)));
  }

  /** Returns the readings that would bring some points to so many seeds. */
  long price(List<double[]> points, int count) {
    return points.stream()
        .mapToLong(point -> Math.max(0, count - find(point).map(Entry::count).orElse(0)))
        .sum();
  }

  /** Observes them, as far as the budget allows. */
  void observe(List<double[]> points, int count) {
    while (seeds.size() < count) {
      seeds.add(history.freshSeed());
    }
    List<Entry> wanted =
        points.stream()
            .map(
                point ->
                    entries.computeIfAbsent(DoubleBuffer.wrap(point), fresh -> new Entry(point)))
            .distinct()
            .toList();
    List<Probe> probes =
        IntStream.range(0, count)
            .boxed()
            .flatMap(
                seed ->
                    wanted.stream()
                        .filter(own -> own.count() <= seed)
                        .map(own -> new Probe(own.point, seeds.get(seed))))
            .toList();
    history
        .observe(probes, Observer.Purpose.SEARCH)
        .forEach(reading -> find(reading.point()).orElseThrow().readings.add(reading));
    for (Entry own : wanted) {
      own.values =
          IntStream.rangeClosed(0, history.constraints.size())
              .mapToObj(
                  k -> k == 0 ? history.costs(own.readings) : history.excesses(k - 1, own.readings))
              .toArray(double[][]::new);
      for (int k = 0; k < own.yesOrNo.length; k++) {
        own.yesOrNo[k] =
            Arrays.stream(own.values[k + 1]).allMatch(history.constraints.get(k)::isYesOrNo);
      }
      own.series =
          IntStream.range(0, own.values.length).mapToObj(k -> own.first(k, own.count())).toList();
    }
    entries.values().removeIf(own -> own.count() == 0);
  }
}
