package dev.monro.spark.run;

import dev.monro.experiment.Host;
import dev.monro.experiment.Judge;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.math.Scalars;
import dev.monro.method.Cluster;
import dev.monro.method.Cores;
import dev.monro.method.Problem;
import dev.monro.method.Threads;
import dev.monro.result.RowBatch;
import dev.monro.spark.JavaSerialized;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * Whole replications on executors. Each chunk of them is a Spark job of one task, so that its rows
 * are stored as soon as it ends and no core waits for a stage's slowest task. Chunks are sized from
 * measured times.
 *
 * @param run names the collector that hears of their progress
 */
record ExecutorPlacement(JavaSparkContext context, @Nullable Integer partitions, UUID run)
    implements Placement {
  private static final double LONGEST_SECONDS = 3;
  private static final double SHORTEST_SECONDS = 0.1;

  /**
   * Twice the cores, so that a core finds its next task waiting, and a dynamic cluster sees a
   * reason to grow.
   */
  private int slots() {
    return 2 * context.defaultParallelism();
  }

  @Override
  public boolean hasRoom(PendingReplications<?, ?> next, List<Task<?, ?>> running) {
    return running.size() < slots();
  }

  @Override
  public <P extends Problem, S> Task<P, S> start(PendingReplications<P, S> pending) {
    ReplicationChunk<P, S> chunk = pending.take(chunkSize(pending));
    Broadcast<JavaSerialized<Judge<P, S>>> judge = pending.shared().broadcast();
    UUID id = run;
    Future<List<JavaSerialized<RowBatch>>> rows =
        context
            .parallelize(List.of(0), 1)
            .map(
                only ->
                    new JavaSerialized<>(
                        Cores.alone(
                            () -> ResultCollector.run(id, chunk, judge.value().get(), Alone::new))))
            .collectAsync();
    return new Task<>(pending, chunk, rows::isDone, () -> Threads.await(rows).get(0).get());
  }

  /** The host of a replication that has one core. */
  private record Alone(DoubleConsumer progress) implements Host {
    @Override
    public Cluster cluster() {
      return Cluster.LOCAL;
    }

    @Override
    public void advance(double share) {
      progress.accept(share);
    }
  }

  private int chunkSize(PendingReplications<?, ?> pending) {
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
            Scalars.clamp(each * pending.size() / slots(), SHORTEST_SECONDS, LONGEST_SECONDS)
                / each);
  }
}
