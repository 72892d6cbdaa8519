package dev.monro.spark.aggregate;

import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.StagedTables;
import dev.monro.spark.JobScope;
import dev.monro.spark.ResultDataFrames;
import dev.monro.spark.SessionProvider;
import dev.monro.stats.Estimate;
import dev.monro.storage.Location;
import dev.monro.storage.ParquetSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.collections4.ListUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Writes the tables over replications, in the order of the plan. */
public final class AggregateWriter implements AutoCloseable {
  /** A result with fewer replications, and a smaller trace, is aggregated on the driver. */
  private static final int FEW_REPLICATIONS = 2000;

  private static final long SMALL_TRACE_BYTES = 4 << 20;

  /** The driver holds the statistics of about this many lines of the plan at a time. */
  private static final int LINES_AT_ONCE = 500;

  private final StagedTables tables;
  private final ParquetSink percentiles;
  private final ParquetSink summary;
  private final ParquetSink comparisons;

  private AggregateWriter(StagedTables tables) {
    this.tables = tables;
    this.percentiles = tables.sink(ResultTable.PERCENTILES);
    this.summary = tables.sink(ResultTable.SUMMARY);
    this.comparisons = tables.sink(ResultTable.COMPARISONS);
  }

  /**
   * Takes what gives a session that can read the tables, which is asked only for a large result.
   */
  public static void write(
      Supplier<SparkSession> sessions, List<Manifest.Line> plan, StagedTables tables) {
    List<List<Manifest.Line>> scenarios =
        List.copyOf(
            plan.stream()
                .collect(
                    Collectors.groupingBy(
                        Manifest.Line::scenario, LinkedHashMap::new, Collectors.toList()))
                .values());
    try (AggregateWriter writer = new AggregateWriter(tables)) {
      if (plan.stream().mapToLong(Manifest.Line::replications).sum() < FEW_REPLICATIONS
          && tables.location(ResultTable.TRACE).dataFiles().stream().mapToLong(Location::size).sum()
              < SMALL_TRACE_BYTES) {
        writer.write(new LocalStatistics(tables, scenarios), scenarios);
      } else {
        writer.writeWithSpark(SessionProvider.beside(sessions.get()), scenarios);
      }
    }
  }

  private void writeWithSpark(SparkSession session, List<List<Manifest.Line>> scenarios) {
    session
        .conf()
        .set("spark.sql.shuffle.partitions", 2L * session.sparkContext().defaultParallelism());
    session.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    session.conf().set("spark.sql.objectHashAggregate.sortBased.fallbackThreshold", 1 << 16);
    int step = Math.max(1, LINES_AT_ONCE / scenarios.get(0).size());
    try (JobScope ignored = new JobScope(session)) {
      for (List<List<Manifest.Line>> some : ListUtils.partition(scenarios, step)) {
        Column wanted =
            functions
                .col("scenario")
                .isin(some.stream().map(lines -> lines.get(0).scenario()).toArray());
        write(
            new DistributedStatistics(
                read(session, ResultTable.TRACE).where(wanted),
                read(session, ResultTable.FINALS).where(wanted),
                some),
            some);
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

  private Dataset<Row> read(SparkSession session, ResultTable table) {
    return ResultDataFrames.read(session, tables.location(table), table);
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

  private static void write(ParquetSink sink, Manifest.Line line, List<Object> cells) {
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
