package dev.monro.result;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Threads;
import dev.monro.storage.Location;
import dev.monro.storage.ParquetSink;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Writes the tables of a result aside, in sorted files, before they replace anything. */
public final class StagedTables implements Tables {
  private final Location folder;
  private int files;

  StagedTables(Location folder) {
    this.folder = folder;
  }

  public Location location(ResultTable table) {
    return folder.resolve(table.label());
  }

  @Override
  public void forEach(ResultTable table, Consumer<ResultRow> action) {
    ResultTableReader.forEach(
        location(table),
        table,
        row -> {
          action.accept(row);
          return true;
        });
  }

  @Override
  public ParquetSink sink(ResultTable table) {
    return new ParquetSink(location(table).resolve("part-0.parquet"), table.columns());
  }

  /**
   * Writes the replications' tables: for each line of the plan, the rows of an earlier result and
   * then the journal's.
   *
   * @param parts the folders of {@link TableParts}, by treatment and replication
   */
  void writeReplications(
      List<Manifest.Line> plan,
      @Nullable Result earlier,
      Journal journal,
      ObservationJournal observations,
      Map<String, Location> parts) {
    Map<ResultTable, ParquetSink> sinks = new EnumMap<>(ResultTable.class);
    Map<ResultTable, ResultTableReader> kept = new EnumMap<>(ResultTable.class);
    try {
      for (ResultTable table : ResultTable.values()) {
        if (table.scope().isJournaled()) {
          sinks.put(table, sink(table));
          if (earlier != null) {
            kept.put(table, new ResultTableReader(earlier.location(table), table));
          }
        } else if (table.scope() != ResultTable.Scope.PIVOTED) {
          sink(table).close();
        }
      }
      Map<Integer, List<Journal.Stored>> rowBatches = journal.byTreatment();
      for (int treatment = 0; treatment < plan.size(); treatment++) {
        Manifest.Line line = plan.get(treatment);
        List<Journal.Stored> own = rowBatches.getOrDefault(treatment, List.of());
        double bestCost =
            own.stream()
                .mapToDouble(Journal.Stored::bestCost)
                .min()
                .orElse(Double.POSITIVE_INFINITY);
        boolean bestIsWritten = copy(line, kept, sinks, bestCost);
        for (Journal.Stored stored : own) {
          Threads.stopIfInterrupted();
          observations
              .of(treatment, stored.first(), line)
              .forEach(
                  row -> requireNonNull(sinks.get(ResultTable.OBSERVATIONS)).write(row.cells()));
          Optional.ofNullable(parts.get(treatment + "-" + stored.first()))
              .ifPresent(found -> splice(found, sinks));
          boolean best = !bestIsWritten && stored.bestCost() == bestCost;
          bestIsWritten |= best;
          journal
              .read(stored)
              .unpack(
                  line.scenario(),
                  line.method(),
                  (table, row) -> {
                    if (best || table.scope() != ResultTable.Scope.BEST) {
                      requireNonNull(sinks.get(table)).write(row);
                    }
                  });
        }
      }
    } finally {
      journal.endReading();
      kept.values().forEach(ResultTableReader::close);
      sinks.values().forEach(ParquetSink::close);
    }
    List<ResultRow> points = new ArrayList<>();
    forEach(ResultTable.POINTS, points::add);
    for (ResultTable table : List.of(ResultTable.FRONT, ResultTable.NEIGHBOURS)) {
      PointList list = new PointList(table, points);
      try (ParquetSink sink =
          new ParquetSink(location(table).resolve("part-0.parquet"), list.columns())) {
        list.rows().forEach(sink::write);
      }
    }
  }

  /** Copies a line's earlier rows, and returns whether its best replication is among them. */
  private static boolean copy(
      Manifest.Line line,
      Map<ResultTable, ResultTableReader> kept,
      Map<ResultTable, ParquetSink> sinks,
      double newBestCost) {
    boolean best = false;
    for (Map.Entry<ResultTable, ResultTableReader> entry : kept.entrySet()) {
      ResultTable table = entry.getKey();
      for (ResultRow row = entry.getValue().nextOf(line);
          row != null;
          row = entry.getValue().nextOf(line)) {
        best |=
            table == ResultTable.RECOMMENDED
                && line.goal().costSign()
                        * row.number(
                            row.get("selection_score") == null ? "score" : "selection_score")
                    <= newBestCost;
        if (best || table.scope() != ResultTable.Scope.BEST) {
          requireNonNull(sinks.get(table)).write(row.cells());
        }
      }
    }
    return best;
  }

  /**
   * Puts a replication's own files after the rows so far, and begins a new file for those to come.
   */
  private void splice(Location parts, Map<ResultTable, ParquetSink> sinks) {
    for (Location own : parts.list()) {
      ResultTable table = ResultTable.valueOf(own.name().toUpperCase(Locale.ROOT));
      requireNonNull(sinks.get(table)).close();
      own.dataFiles().forEach(file -> file.copyTo(nextFile(table)));
      sinks.put(table, new ParquetSink(nextFile(table), table.columns()));
    }
  }

  private Location nextFile(ResultTable table) {
    return location(table).resolve(String.format(Locale.ROOT, "part-1%07d.parquet", files++));
  }
}
