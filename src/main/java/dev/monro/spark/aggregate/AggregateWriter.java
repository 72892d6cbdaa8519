package dev.monro.spark.aggregate;

import dev.monro.math.Estimate;
import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.StagedTables;
import dev.monro.spark.ResultDataFrames;
import dev.monro.spark.SessionProvider;
import dev.monro.storage.ParquetSink;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;

/** Writes the tables over replications, in the order of the plan. */
public final class AggregateWriter implements AutoCloseable {
  /** For fewer, one task and interpreted queries are quicker than a shuffle and compiled ones. */
  private static final int FEW_REPLICATIONS = 2000;

  /** The driver holds the statistics of about this many lines of the plan at a time. */
  private static final int LINES_AT_ONCE = 500;

  private static final String FACTORY_MODE = "spark.sql.codegen.factoryMode";

  private final SparkSession session;
  private final StagedTables staging;
  private final boolean few;
  private final @Nullable String modeBefore;
  private final ParquetSink percentiles;
  private final ParquetSink summary;
  private final ParquetSink comparisons;

  private AggregateWriter(SparkSession parent, StagedTables staging, boolean few) {
    this.session = SessionProvider.beside(parent);
    this.staging = staging;
    this.few = few;
    this.modeBefore = session.sparkContext().getLocalProperty(FACTORY_MODE);
    this.percentiles = staging.sink(ResultTable.PERCENTILES);
    this.summary = staging.sink(ResultTable.SUMMARY);
    this.comparisons = staging.sink(ResultTable.COMPARISONS);
    session
        .conf()
        .set(
            "spark.sql.shuffle.partitions",
            few ? 1 : 2L * session.sparkContext().defaultParallelism());
    session.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    session.conf().set("spark.sql.codegen.wholeStage", !few);
    session.conf().set("spark.sql.objectHashAggregate.sortBased.fallbackThreshold", 1 << 16);
    session.conf().set(FACTORY_MODE, few ? "NO_CODEGEN" : "FALLBACK");
    // Tasks of an RDD see the thread's properties, and not the session's.
    session.sparkContext().setLocalProperty(FACTORY_MODE, session.conf().get(FACTORY_MODE));
  }

  public static void write(SparkSession session, List<Manifest.Line> plan, StagedTables staging) {
    List<List<Manifest.Line>> scenarios =
        List.copyOf(
            plan.stream()
                .collect(
                    Collectors.groupingBy(
                        Manifest.Line::scenario, LinkedHashMap::new, Collectors.toList()))
                .values());
    int step = Math.max(1, LINES_AT_ONCE / scenarios.get(0).size());
    try (AggregateWriter writer =
        new AggregateWriter(
            session,
            staging,
            plan.stream().mapToLong(Manifest.Line::replications).sum() < FEW_REPLICATIONS)) {
      for (int first = 0; first < scenarios.size(); first += step) {
        writer.write(scenarios.subList(first, Math.min(scenarios.size(), first + step)));
      }
    }
  }

  private void write(List<List<Manifest.Line>> scenarios) {
    Column wanted =
        functions
            .col("scenario")
            .isin(scenarios.stream().map(lines -> lines.get(0).scenario()).toArray());
    ReplicationStatistics statistics =
        new ReplicationStatistics(
            read(ResultTable.TRACE).where(wanted),
            read(ResultTable.FINALS).where(wanted),
            scenarios,
            few);
    List<String> methods = ReplicationStatistics.methods(scenarios);
    for (List<Manifest.Line> lines : scenarios) {
      for (Manifest.Line line : lines) {
        writePercentiles(statistics, line);
        writeSummary(statistics, line, lines, methods);
      }
    }
  }

  private Dataset<Row> read(ResultTable table) {
    return ResultDataFrames.read(session, staging.location(table), table);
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
        summary;
        comparisons) {
      session.sparkContext().setLocalProperty(FACTORY_MODE, modeBefore);
    }
  }
}
