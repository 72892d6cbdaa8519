package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Cell;
import dev.monro.experiment.Chunk;
import dev.monro.experiment.Study;
import dev.monro.method.Problem;
import dev.monro.method.Threads;
import dev.monro.method.Workers;
import dev.monro.result.Journal;
import dev.monro.result.Parcel;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/** Takes finished parcels: stores them, and keeps count of the progress. */
final class Ledger implements AutoCloseable {
  /**
   * The work under way in this JVM, by run. Tasks on other machines are counted only when they end.
   */
  private static final Map<UUID, Map<Object, Double>> UNDER_WAY = new ConcurrentHashMap<>();

  private final UUID id = UUID.randomUUID();
  private final Journal journal;
  private final Progress progress;
  private final long total;
  private final double work;
  private long finished;
  private double done;

  Ledger(List<Backlog<?, ?>> backlogs, long total, Journal journal, Progress progress) {
    this.journal = journal;
    this.progress = progress;
    this.total = total;
    this.finished = total - backlogs.stream().mapToLong(Backlog::size).sum();
    this.work =
        backlogs.stream().mapToDouble(backlog -> backlog.size() * weight(backlog.cell())).sum();
    UNDER_WAY.put(id, new ConcurrentHashMap<>());
  }

  /** Returns a replication's work in transitions, with something for its scoring. */
  private static double weight(Cell<?, ?> cell) {
    return cell.plannedBudget() + 1e5;
  }

  UUID id() {
    return id;
  }

  /** Runs a chunk, and shows its progress to the ledger if that is in this JVM. */
  static <P extends Problem, S> Parcel run(
      UUID ledger, Chunk<P, S> chunk, Study<P, S> study, Workers workers) {
    Map<Object, Double> live = UNDER_WAY.getOrDefault(ledger, new HashMap<>());
    Object key = key(chunk);
    double weight = weight(chunk.cell());
    try {
      return chunk.run(study, workers, replications -> live.put(key, replications * weight));
    } catch (OutOfMemoryError e) {
      // Left alone, it would end the JVM without a word.
      throw new IllegalStateException(
          "a replication ran out of memory. Raise it: MONRO_MEMORY=8g, or --executor-memory on a"
              + " cluster",
          e);
    }
  }

  private static Object key(Chunk<?, ?> chunk) {
    return (long) chunk.cell().index() << 32 | chunk.first();
  }

  void add(Chunk<?, ?> chunk, Parcel parcel) {
    journal.add(parcel);
    underWay().remove(key(chunk));
    finished += parcel.count();
    done += parcel.count() * weight(chunk.cell());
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
