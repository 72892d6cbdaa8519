package dev.monro.spark;

import dev.monro.experiment.ReplicationChunk;
import dev.monro.job.Plan;
import dev.monro.math.Moments;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Cluster;
import dev.monro.method.Problem;
import dev.monro.method.SampleBatch;
import dev.monro.method.Threads;
import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.RowBatch;
import dev.monro.result.RowSink;
import dev.monro.result.TableParts;
import dev.monro.storage.Location;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;

/**
 * Replications of methods that spread their own work. They run on the driver, one after another,
 * and each has the whole cluster.
 */
final class DriverScheduler {
  private final SessionProvider sessions;
  private final Plan plan;
  private final ResultWriter writer;
  private final ResultCollector collector;
  private final Cluster cluster;

  DriverScheduler(
      SessionProvider sessions, Plan plan, ResultWriter writer, ResultCollector collector) {
    this.sessions = sessions;
    this.plan = plan;
    this.writer = writer;
    this.collector = collector;
    this.cluster =
        SparkCluster.of(
            JavaSparkContext.fromSparkContext(sessions.session().sparkContext()),
            plan.settings().partitions());
  }

  void run(List<PendingReplications<?, ?>> remaining) {
    ExecutorService thread =
        Executors.newSingleThreadExecutor(work -> Threads.daemon("replication", work));
    try {
      for (PendingReplications<?, ?> pending : remaining) {
        while (pending.size() > 0) {
          runNext(pending, thread);
        }
      }
    } finally {
      thread.shutdownNow();
    }
  }

  private <P extends Problem, S> void runNext(
      PendingReplications<P, S> pending, ExecutorService thread) {
    ReplicationChunk<P, S> chunk = pending.take(1);
    Location scratch = writer.scratch(chunk.treatment().index(), chunk.first());
    scratch.delete();
    BatchExecutor executor =
        new BatchExecutor() {
          @Override
          public List<Moments> run(List<SampleBatch> batches) {
            return LOCAL.run(batches);
          }

          @Override
          public Cluster cluster() {
            return cluster;
          }
        };
    Future<RowBatch> rows =
        thread.submit(
            () ->
                ResultCollector.run(
                    collector.id(),
                    chunk,
                    pending.shared().scorer(),
                    executor,
                    journaled ->
                        new Diverted(
                            journaled,
                            scratch,
                            plan.lines().get(chunk.treatment().index()),
                            chunk.first())));
    while (!Threads.awaits(rows, 0.1)) {
      collector.tick();
    }
    pending.complete(chunk, Threads.await(rows));
    collector.add(chunk, Threads.await(rows));
    collector.tick();
  }

  /**
   * Has large tables written by the executors where they can reach the folder, and otherwise by the
   * driver's cores.
   */
  private final class Diverted implements RowSink {
    private final RowSink journaled;
    private final Location scratch;
    private final Manifest.Line line;
    private final int replication;

    Diverted(RowSink journaled, Location scratch, Manifest.Line line, int replication) {
      this.journaled = journaled;
      this.scratch = scratch;
      this.line = line;
      this.replication = replication;
    }

    @Override
    public void add(ResultTable table, @Nullable Object... cells) {
      journaled.add(table, cells);
    }

    @Override
    public <T> void addParts(int count, T data, Part<T> part) {
      if (count == 1) {
        part.write(data, 0, journaled);
        return;
      }
      Cluster writers = sessions.executorsReach(scratch) ? cluster : Cluster.LOCAL;
      String url = scratch.url();
      SerializableConfiguration hadoop =
          new SerializableConfiguration(sessions.session().sessionState().newHadoopConf());
      Manifest.Line own = line;
      int number = replication;
      try (Cluster.Shared<T> shared = writers.share(data);
          Cluster.Shared<SerializableConfiguration> settings = writers.share(hadoop)) {
        writers.run(
            count,
            k -> {
              try (TableParts rows =
                  new TableParts(Location.of(url, () -> settings.get().value()), own, number, k)) {
                part.write(shared.get(), k, rows);
              }
              return true;
            });
      }
      scratch.sync();
    }
  }
}
