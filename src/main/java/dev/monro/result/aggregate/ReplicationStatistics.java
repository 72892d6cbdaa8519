package dev.monro.result.aggregate;

import dev.monro.result.Manifest;
import dev.monro.stats.Estimate;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * The means, errors and deciles over the replications of some scenarios. Sums are exact, so both
 * ways of finding them give the same bits.
 */
public abstract class ReplicationStatistics {
  private final Map<Series, Estimate> means = new HashMap<>();
  private final Map<Series, Long> budgets = new HashMap<>();
  private final Map<Series, SortedSet<Long>> checkpoints = new HashMap<>();

  protected final void add(Series series, Estimate mean, long budget) {
    means.put(series, mean);
    budgets.put(series, budget);
    checkpoints
        .computeIfAbsent(
            new Series(series.scenario(), series.method(), series.kind(), 0),
            fresh -> new TreeSet<>())
        .add(series.index());
  }

  /** Returns the labels by whose places the differences are indexed. */
  protected static List<String> methods(List<List<Manifest.Line>> scenarios) {
    return scenarios.stream().flatMap(List::stream).map(Manifest.Line::method).distinct().toList();
  }

  protected final Map<Series, Long> sizes() {
    return means.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, mean -> mean.getValue().count()));
  }

  final Estimate mean(Series series) {
    return means.getOrDefault(series, Estimate.NONE);
  }

  /** Returns a decile, from 1 to 9; NaN of a series without values. */
  protected abstract double decile(Series series, int tenth);

  /** Returns the most that a replication had spent at a checkpoint. */
  final long budget(Series checkpoint) {
    return budgets.getOrDefault(checkpoint, 0L);
  }

  final Set<Long> checkpoints(Manifest.Line line) {
    return checkpoints.getOrDefault(Series.of(line, Series.Kind.CHECKPOINT, 0), new TreeSet<>());
  }
}
