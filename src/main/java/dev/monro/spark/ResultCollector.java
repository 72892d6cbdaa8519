package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Scorer;
import dev.monro.experiment.Treatment;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Problem;
import dev.monro.method.Threads;
import dev.monro.result.Journal;
import dev.monro.result.RowBatch;
import dev.monro.result.RowSink;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;

/** Takes finished row batches: stores them, and keeps count of the progress. */
final class ResultCollector implements AutoCloseable {
  /**
   * The work under way in this JVM, by run. Tasks on other machines are counted only when they end.
   */
  private static final Map<UUID, Map<Object, Double>> UNDER_WAY = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();
  private final Journal journal;
  private final ProgressListener progress;
  private final long total;
  private final double work;
  private long finished;
  private double done;

  ResultCollector(
      List<PendingReplications<?, ?>> remaining,
      long total,
      Journal journal,
      ProgressListener progress) {
    this.journal = journal;
    this.progress = progress;
    this.total = total;
    this.finished = total - remaining.stream().mapToLong(PendingReplications::size).sum();
    this.work =
        remaining.stream()
            .mapToDouble(pending -> pending.size() * weight(pending.treatment()))
            .sum();
    UNDER_WAY.put(id, new ConcurrentHashMap<>());
  }

  /** Returns a replication's work in transitions, with something for its scoring. */
  private static double weight(Treatment<?, ?> treatment) {
    return treatment.plannedBudget() + 1e5;
  }

  UUID id() {
    return id;
  }

  /** Runs a chunk, and shows its progress to the collector if that is in this JVM. */
  static <P extends Problem, S> RowBatch run(
      UUID collector,
      ReplicationChunk<P, S> chunk,
      Scorer<P, S> scorer,
      BatchExecutor executor,
      UnaryOperator<RowSink> diverted) {
    Map<Object, Double> live = UNDER_WAY.getOrDefault(collector, new HashMap<>());
    Object key = key(chunk);
    double weight = weight(chunk.treatment());
    try {
      return chunk.run(
          scorer, executor, diverted, replications -> live.put(key, replications * weight));
    } catch (OutOfMemoryError e) {
      // Left alone, it would end the JVM without a word.
      throw new IllegalStateException(
          "a replication ran out of memory. Raise it: MONRO_MEMORY=8g, or --executor-memory on a"
              + " cluster",
          e);
    }
  }

  private static Object key(ReplicationChunk<?, ?> chunk) {
    return (long) chunk.treatment().index() << 32 | chunk.first();
  }

  void add(ReplicationChunk<?, ?> chunk, RowBatch rowBatch) {
    journal.add(rowBatch);
    underWay().remove(key(chunk));
    finished += rowBatch.count();
    done += rowBatch.count() * weight(chunk.treatment());
  }

  /** Hears what share of a chunk on the driver is done. */
  void advance(ReplicationChunk<?, ?> chunk, double share) {
    UNDER_WAY.getOrDefault(id, new HashMap<>()).put(key(chunk), share * weight(chunk.treatment()));
  }

  private Map<Object, Double> underWay() {
    return requireNonNull(UNDER_WAY.get(id));
  }

  /** Stores what is due, reports, and stops if the run is interrupted. Call it often. */
  void tick() {
    journal.flushIfDue();
    progress.advance(
        Math.min(
            1,
            (done + underWay().values().stream().mapToDouble(Double::doubleValue).sum())
                / Math.max(1, work)),
        finished,
        total);
    Threads.stopIfInterrupted();
  }

  @Override
  public void close() {
    UNDER_WAY.remove(id);
  }
}
