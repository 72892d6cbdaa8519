package dev.monro.result.aggregate;

import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.Tables;
import dev.monro.stats.Estimate;
import dev.monro.storage.TableSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes the tables over replications, in the order of the plan. */
public final class AggregateWriter implements AutoCloseable {

  private final TableSink percentiles;
  private final TableSink summary;
  private final TableSink comparisons;

  private AggregateWriter(Tables tables) {

    this.percentiles = tables.sink(ResultTable.PERCENTILES);
    this.summary = tables.sink(ResultTable.SUMMARY);
    this.comparisons = tables.sink(ResultTable.COMPARISONS);
  }

  /** Writes them from statistics that are found in this JVM. */
  public static void writeLocally(List<Manifest.Line> plan, Tables tables) {
    write(plan, tables, plan.size(), scenarios -> new LocalStatistics(tables, scenarios));
  }

  /**
   * Takes about how many lines of the plan to hold at a time, and what gives the statistics of
   * their scenarios.
   */
  public static void write(
      List<Manifest.Line> plan,
      Tables tables,
      int linesAtOnce,
      Function<List<List<Manifest.Line>>, ReplicationStatistics> statistics) {
    List<List<Manifest.Line>> scenarios =
        List.copyOf(
            plan.stream()
                .collect(
                    Collectors.groupingBy(
                        Manifest.Line::scenario, LinkedHashMap::new, Collectors.toList()))
                .values());
    int step = Math.max(1, linesAtOnce / scenarios.get(0).size());
    try (AggregateWriter writer = new AggregateWriter(tables)) {
      for (int first = 0; first < scenarios.size(); first += step) {
        List<List<Manifest.Line>> some =
            scenarios.subList(first, Math.min(scenarios.size(), first + step));
        writer.write(statistics.apply(some), some);
      }
    }
  }

  private void write(ReplicationStatistics statistics, List<List<Manifest.Line>> scenarios) {
    List<String> methods = ReplicationStatistics.methods(scenarios);
    for (List<Manifest.Line> lines : scenarios) {
      for (Manifest.Line line : lines) {
        writePercentiles(statistics, line);
        writeSummary(statistics, line, lines, methods);
      }
    }
  }

  private void writePercentiles(ReplicationStatistics statistics, Manifest.Line line) {
    for (long iteration : statistics.checkpoints(line)) {
      Series series = Series.of(line, Series.Kind.CHECKPOINT, iteration);
      Estimate score = statistics.mean(series);
      List<Object> cells =
          new ArrayList<>(List.of(iteration, score.count(), score.mean(), score.standardError()));
      IntStream.rangeClosed(1, 9).forEach(tenth -> cells.add(statistics.decile(series, tenth)));
      cells.add(statistics.budget(series));
      write(percentiles, line, cells);
    }
  }

  private void writeSummary(
      ReplicationStatistics statistics,
      Manifest.Line line,
      List<Manifest.Line> lines,
      List<String> methods) {
    Estimate score = statistics.mean(scores(line));
    List<Object> cells =
        new ArrayList<>(
            List.of(
                score.count(),
                score.mean(),
                score.mean() - score.margin(1),
                score.mean() + score.margin(1),
                statistics.decile(scores(line), 5),
                statistics.mean(Series.of(line, Series.Kind.FAILURE, 0)).count(),
                statistics.decile(Series.of(line, Series.Kind.GAP, 0), 5)));
    List<Manifest.Line> others = lines.stream().filter(other -> !other.equals(line)).toList();
    Optional<Manifest.Line> rival =
        others.stream()
            .min(
                Comparator.comparingDouble(
                    other -> line.goal().costSign() * statistics.mean(scores(other)).mean()));
    for (Manifest.Line other : others) {
      // A method with one replication is paired with all of the other's.
      Estimate difference =
          other.replications() == 1
              ? score.minus(statistics.mean(scores(other)).mean())
              : line.replications() == 1
                  ? statistics.mean(scores(other)).minus(score.mean()).negated()
                  : statistics.mean(
                      Series.of(line, Series.Kind.DIFFERENCE, methods.indexOf(other.method())));
      double margin = difference.margin(lines.size() * (lines.size() - 1) / 2);
      write(
          comparisons,
          line,
          List.of(
              other.method(),
              difference.count(),
              difference.mean(),
              difference.mean() - margin,
              difference.mean() + margin));
      if (other.equals(rival.orElseThrow())) {
        cells.addAll(
            List.of(
                other.method(),
                difference.mean(),
                difference.mean() - margin,
                difference.mean() + margin));
      }
    }
    write(summary, line, cells);
  }

  private static Series scores(Manifest.Line line) {
    return Series.of(line, Series.Kind.SCORE, 0);
  }

  private static void write(TableSink sink, Manifest.Line line, List<Object> cells) {
    sink.write(
        Stream.concat(
                Stream.of(line.scenario(), line.method()),
                cells.stream()
                    .map(cell -> cell instanceof Double number && number.isNaN() ? null : cell))
            .toArray());
  }

  @Override
  public void close() {
    try (percentiles;
        summary) {
      comparisons.close();
    }
  }
}
