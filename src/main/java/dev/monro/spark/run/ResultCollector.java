package dev.monro.spark.run;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Host;
import dev.monro.experiment.Judge;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Treatment;
import dev.monro.method.Problem;
import dev.monro.method.Threads;
import dev.monro.result.ResultWriter;
import dev.monro.result.RowBatch;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleConsumer;
import java.util.function.Function;

/** Takes finished row batches: stores them, and keeps count of the progress. */
final class ResultCollector implements AutoCloseable {
  /**
   * The work under way in this JVM, by run. Tasks on other machines are counted only when they end.
   */
  private static final Map<UUID, Map<Object, Double>> UNDER_WAY = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();
  private final ResultWriter writer;
  private final ProgressListener progress;
  private final long total;
  private final double work;
  private long finished;
  private double done;

  ResultCollector(
      List<PendingReplications<?, ?>> remaining,
      long total,
      ResultWriter writer,
      ProgressListener progress) {
    this.writer = writer;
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

  /**
   * Runs a chunk on hosts that report their progress, which the collector hears if it is in this
   * JVM.
   */
  static <P extends Problem, S> RowBatch run(
      UUID collector,
      ReplicationChunk<P, S> chunk,
      Judge<P, S> judge,
      Function<DoubleConsumer, Host> hosts) {
    Map<Object, Double> live = UNDER_WAY.getOrDefault(collector, new HashMap<>());
    Object key = key(chunk);
    double weight = weight(chunk.treatment());
    try {
      return chunk.run(judge, done -> hosts.apply(share -> live.put(key, (done + share) * weight)));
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
    // A search counts as finished only once its observations are safe.
    writer.observations().flush();
    writer.journal().add(rowBatch);
    underWay().remove(key(chunk));
    finished += rowBatch.count();
    done += rowBatch.count() * weight(chunk.treatment());
  }

  private Map<Object, Double> underWay() {
    return requireNonNull(UNDER_WAY.get(id));
  }

  /** Stores what is due, reports, and stops if the run is interrupted. Call it often. */
  void tick() {
    writer.observations().flushIfDue();
    writer.journal().flushIfDue();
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
