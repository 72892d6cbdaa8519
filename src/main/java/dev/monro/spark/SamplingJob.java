package dev.monro.spark;

import static org.apache.spark.sql.functions.expr;

import dev.monro.experiment.Scorer;
import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.SampleBatch;
import dev.monro.method.Threads;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Runs batches on the executors as one Spark job, and merges each one's parts, in order, in a
 * DataFrame.
 */
final class SamplingJob<P extends Problem, S> {
  private static final StructType PARTS =
      new StructType()
          .add("batch", DataTypes.IntegerType)
          .add("part", DataTypes.IntegerType)
          .add("moments", DataTypes.BinaryType)
          .add("failure", DataTypes.StringType);

  private final SparkSession session;
  private final JavaSparkContext context;
  private final @Nullable Integer partitions;
  private final Broadcast<Scorer<P, S>> scorer;
  private final Object model;

  /** A batch's moments, or the message of its first part that threw. */
  record Answer(int batch, @Nullable Moments moments, @Nullable String failure)
      implements Serializable {}

  /** Parts {@code from} to {@code to} of a batch. */
  private record Slice(int index, SampleBatch batch, int from, int to) implements Serializable {}

  SamplingJob(
      SparkSession session,
      @Nullable Integer partitions,
      Broadcast<Scorer<P, S>> scorer,
      Object model) {
    this.session = SessionProvider.forSmallQueries(session, 1);
    this.context = JavaSparkContext.fromSparkContext(session.sparkContext());
    this.partitions = partitions;
    this.scorer = scorer;
    this.model = model;
  }

  /**
   * Returns an answer for each batch, in order, and calls {@code meanwhile} now and then while it
   * waits.
   */
  List<Answer> run(List<SampleBatch> batches, Runnable meanwhile) {
    List<byte[]> tasks =
        split(batches).stream().map(slices -> TaskSerializer.pack(slices, model)).toList();
    Broadcast<Scorer<P, S>> shared = scorer;
    JavaRDD<Row> parts =
        context
            .parallelize(tasks, tasks.size())
            .flatMap(task -> sample(task, shared.value().problem().model()));
    session
        .conf()
        .set("spark.sql.shuffle.partitions", Math.min(batches.size(), 1 + tasks.size() / 8));
    JavaFutureAction<List<Answer>> answers =
        ResultDataFrames.rows(
                session
                    .createDataFrame(parts, PARTS)
                    .groupBy("batch")
                    .agg(expr("sort_array(collect_list(struct(part, moments, failure)))")))
            .map(SamplingJob::merge)
            .collectAsync();
    try {
      for (long waited = 1; !answers.isDone(); waited++) {
        LockSupport.parkNanos(1_000_000);
        if (waited % 100 == 0 || Thread.currentThread().isInterrupted()) {
          meanwhile.run();
        }
      }
      return Threads.await(answers).stream()
          .sorted(Comparator.comparingInt(Answer::batch))
          .toList();
    } finally {
      if (!context.sc().isStopped()) {
        answers.cancel(true);
      }
    }
  }

  /**
   * Runs the query once on next to nothing, so that its start-up is not counted as a method's time.
   */
  void warmUp() {
    run(
        List.of(
            new SampleBatch(
                context.defaultParallelism(), 1, 1, (block, count) -> Moments.single(0))),
        Threads::stopIfInterrupted);
  }

  /** Deals the parts of all the batches into tasks of nearly equal count. */
  private List<List<Slice>> split(List<SampleBatch> batches) {
    long total = batches.stream().mapToLong(SampleBatch::parts).sum();
    double transitions =
        batches.stream().mapToDouble(batch -> (double) batch.samples() * batch.transitions()).sum();
    int cores = context.defaultParallelism();
    // Heavy work gets more tasks than cores, so that a slow core holds up less of it.
    int count =
        (int)
            Math.min(
                total,
                partitions != null
                    ? partitions
                    : cores * (long) Scalars.clamp(transitions / 2e8 / cores, 1, 16));
    List<List<Slice>> tasks = Stream.<List<Slice>>generate(ArrayList::new).limit(count).toList();
    long dealt = 0;
    for (int index = 0; index < batches.size(); index++) {
      SampleBatch batch = batches.get(index);
      for (int from = 0; from < batch.parts(); ) {
        int task = (int) (dealt * count / total);
        int to =
            (int)
                Math.min(batch.parts(), from + Scalars.ceilDiv((task + 1) * total, count) - dealt);
        tasks.get(task).add(new Slice(index, batch, from, to));
        dealt += to - from;
        from = to;
      }
    }
    return tasks;
  }

  private static Iterator<Row> sample(byte[] task, Object model) {
    List<Row> rows = new ArrayList<>();
    for (Object item : TaskSerializer.unpack(task, model)) {
      Slice slice = (Slice) item;
      int part = slice.from();
      try {
        for (; part < slice.to(); part++) {
          rows.add(RowFactory.create(slice.index(), part, slice.batch().part(part).pack(), null));
        }
      } catch (Throwable thrown) {
        if (!ReplicationFailure.isOwnFault(thrown)) {
          throw thrown;
        }
        rows.add(RowFactory.create(slice.index(), part, null, ReplicationFailure.describe(thrown)));
      }
    }
    return rows.iterator();
  }

  private static Answer merge(InternalRow batch) {
    Moments merged = null;
    ArrayData parts = batch.getArray(1);
    for (int k = 0; k < parts.numElements(); k++) {
      InternalRow part = parts.getStruct(k, 3);
      if (!part.isNullAt(2)) {
        return new Answer(batch.getInt(0), null, part.getString(2));
      }
      Moments next = Moments.unpack(part.getBinary(1));
      merged = merged == null ? next : merged.merge(next);
    }
    return new Answer(batch.getInt(0), merged, null);
  }
}
