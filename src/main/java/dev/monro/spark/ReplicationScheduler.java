package dev.monro.spark;

import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Scorer;
import dev.monro.math.Scalars;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Cores;
import dev.monro.method.Problem;
import dev.monro.method.Threads;
import dev.monro.result.RowBatch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * {@code parallelism = replications}. Each chunk of replications is a Spark job of one task, so
 * that its rows are stored as soon as it ends and no core waits for a stage's slowest task. Chunks
 * are sized from measured times.
 */
final class ReplicationScheduler {
  private static final double LONGEST_SECONDS = 3;
  private static final double SHORTEST_SECONDS = 0.1;
  private static final long POLL_NANOS = 4_000_000;

  private final JavaSparkContext context;
  private final @Nullable Integer partitions;
  private final ResultCollector collector;
  private final Deque<PendingReplications<?, ?>> queue;
  private final List<RunningChunk<?, ?>> running = new ArrayList<>();

  private record RunningChunk<P extends Problem, S>(
      PendingReplications<P, S> pending,
      ReplicationChunk<P, S> chunk,
      JavaFutureAction<List<JavaSerialized<RowBatch>>> rowBatch) {}

  ReplicationScheduler(
      JavaSparkContext context,
      @Nullable Integer partitions,
      ResultCollector collector,
      List<PendingReplications<?, ?>> remaining) {
    this.context = context;
    this.partitions = partitions;
    this.collector = collector;
    this.queue = new ArrayDeque<>(remaining);
  }

  void run() {
    while (!queue.isEmpty() || !running.isEmpty()) {
      // Twice the cores, so that a core finds its next task waiting, and a dynamic cluster sees a
      // reason to grow.
      int slots = 2 * context.defaultParallelism();
      while (!queue.isEmpty() && running.size() < slots) {
        running.add(submit(queue.getFirst(), slots));
        if (queue.getFirst().size() == 0) {
          queue.removeFirst();
        }
      }
      if (!running.removeIf(this::collectIfDone)) {
        LockSupport.parkNanos(POLL_NANOS);
      }
      collector.tick();
    }
  }

  private <P extends Problem, S> RunningChunk<P, S> submit(
      PendingReplications<P, S> pending, int slots) {
    ReplicationChunk<P, S> chunk = pending.take(chunkSize(pending, slots));
    Broadcast<JavaSerialized<Scorer<P, S>>> scorer = pending.shared().broadcast();
    UUID id = collector.id();
    return new RunningChunk<>(
        pending,
        chunk,
        context
            .parallelize(List.of(0), 1)
            .map(
                only ->
                    new JavaSerialized<>(
                        Cores.alone(
                            () ->
                                ResultCollector.run(
                                    id,
                                    chunk,
                                    scorer.value().get(),
                                    BatchExecutor.LOCAL,
                                    UnaryOperator.identity()))))
            .collectAsync());
  }

  private int chunkSize(PendingReplications<?, ?> pending, int slots) {
    if (partitions != null) {
      return (int) Scalars.ceilDiv(pending.treatment().replications(), partitions);
    }
    double each = pending.secondsEach();
    if (Double.isNaN(each)) {
      return 1;
    }
    // Chunks shrink towards the end, so that the cores finish together.
    return (int)
        Math.max(
            1,
            Scalars.clamp(each * pending.size() / slots, SHORTEST_SECONDS, LONGEST_SECONDS) / each);
  }

  private <P extends Problem, S> boolean collectIfDone(RunningChunk<P, S> task) {
    if (!task.rowBatch().isDone()) {
      return false;
    }
    RowBatch rowBatch = Threads.await(task.rowBatch()).get(0).get();
    boolean queued = task.pending().size() > 0;
    task.pending().complete(task.chunk(), rowBatch);
    if (!queued && task.pending().size() > 0) {
      queue.addFirst(task.pending());
    }
    collector.add(task.chunk(), rowBatch);
    return true;
  }
}
