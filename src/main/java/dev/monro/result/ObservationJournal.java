package dev.monro.result;

import static java.util.Objects.requireNonNull;

import dev.monro.storage.Column;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The rows of {@code observations}, stored as they arrive and long before their search ends. Any
 * thread may add one.
 */
public final class ObservationJournal implements AutoCloseable {
  private static final long FLUSH_NANOS = TimeUnit.SECONDS.toNanos(1);
  private static final List<String> NAMES =
      ResultTable.OBSERVATIONS.columns().stream().map(Column::name).toList();

  /** The cells before a row's own: scenario, method and replication. */
  private static final int KEYS = 3;

  private static final int MOST_WAITING = 20_000;

  private final Journal journal;
  private final Map<List<Integer>, RowBatch.Builder> waiting = new HashMap<>();
  private final Map<List<Integer>, List<Journal.Stored>> index = new HashMap<>();
  private int rows;
  private long flushed = System.nanoTime();

  ObservationJournal(Location folder, FolderLease lease) {
    this.journal = new Journal(folder, lease);
    journal.byTreatment().values().forEach(batches -> batches.forEach(this::index));
  }

  private void index(Journal.Stored stored) {
    index
        .computeIfAbsent(List.of(stored.treatment(), stored.first()), key -> new ArrayList<>())
        .add(stored);
  }

  public synchronized void add(int treatment, int replication, @Nullable Object[] cells) {
    waiting
        .computeIfAbsent(List.of(treatment, replication), key -> new RowBatch.Builder())
        .rowsOf(replication)
        .add(ResultTable.OBSERVATIONS, cells);
    if (++rows == MOST_WAITING) {
      pack();
    }
  }

  /** Takes over the observations of a result, whose searches are to go on. */
  void adopt(Result earlier) {
    Map<List<String>, Integer> places = new HashMap<>();
    earlier
        .manifest()
        .plan()
        .forEach(line -> places.put(List.of(line.scenario(), line.method()), places.size()));
    earlier.forEach(
        ResultTable.OBSERVATIONS,
        row ->
            add(
                requireNonNull(places.get(List.of(row.text("scenario"), row.text("method")))),
                row.replication(),
                Arrays.copyOfRange(row.cells(), KEYS, NAMES.size())));
    close();
  }

  private void pack() {
    waiting.forEach(
        (key, builder) ->
            index(journal.add(builder.build(key.get(0), key.get(1), 0, Double.NaN, 0))));
    waiting.clear();
    rows = 0;
  }

  /** Stores what has waited for a second. Call it often. */
  public synchronized void flushIfDue() {
    if (System.nanoTime() - flushed > FLUSH_NANOS) {
      flush();
    }
  }

  public synchronized void flush() {
    pack();
    journal.flush();
    flushed = System.nanoTime();
  }

  /** Returns a replication's rows, by their numbers. */
  public synchronized Collection<ResultRow> of(int treatment, int replication, Manifest.Line line) {
    pack();
    SortedMap<Double, ResultRow> found = new TreeMap<>();
    for (Journal.Stored stored : index.getOrDefault(List.of(treatment, replication), List.of())) {
      journal
          .read(stored)
          .unpack(
              line.scenario(),
              line.method(),
              (table, cells) -> {
                ResultRow row = new ResultRow(NAMES, cells);
                found.put(row.number("observation"), row);
              });
    }
    journal.endReading();
    return found.values();
  }

  @Override
  public synchronized void close() {
    pack();
    journal.close();
  }
}
