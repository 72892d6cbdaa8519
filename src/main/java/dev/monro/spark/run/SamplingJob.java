package dev.monro.spark.run;

import dev.monro.experiment.Judge;
import dev.monro.math.Moments;
import dev.monro.math.PartialMoments;
import dev.monro.math.Scalars;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.SampleBatch;
import dev.monro.method.Threads;
import dev.monro.spark.JavaSerialized;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/** Runs batches on the executors as one Spark job, and merges each one's parts. */
final class SamplingJob {
  private static final double FIRST_SECONDS_PER_TRANSITION = 5e-9;
  private static final int MOST_TASKS_PER_CORE = 16;

  /** The answers of more tasks than this are merged on the executors first. */
  private static final int MOST_DIRECT_TASKS = 64;

  private final JavaSparkContext context;
  private final @Nullable Integer partitions;
  private final boolean grows;
  private volatile double secondsPerTransition = FIRST_SECONDS_PER_TRANSITION;

  /** What is known of a batch: the moments of its parts, or the message of the first that threw. */
  static final class Answer implements Serializable {
    private static final long serialVersionUID = 1;

    private final int batch;
    private final PartialMoments parts = new PartialMoments();
    private final TreeMap<Integer, String> failures = new TreeMap<>();
    private long nanos;

    private Answer(int batch) {
      this.batch = batch;
    }

    private Answer merge(Answer other) {
      parts.merge(other.parts);
      failures.putAll(other.failures);
      nanos += other.nanos;
      return this;
    }

    Moments moments() {
      if (!failures.isEmpty()) {
        throw new ReplicationFailure(failures.firstEntry().getValue());
      }
      return parts.whole();
    }
  }

  /** Parts {@code from} to {@code to} of a batch. */
  private record Slice(int index, SampleBatch batch, int from, int to) implements Serializable {}

  SamplingJob(JavaSparkContext context, @Nullable Integer partitions) {
    this.context = context;
    this.partitions = partitions;
    this.grows = context.getConf().getBoolean("spark.dynamicAllocation.enabled", false);
  }

  /**
   * Returns an answer for each batch, in order, and calls {@code meanwhile} now and then while it
   * waits.
   */
  List<Answer> run(
      List<SampleBatch> batches, List<BroadcastJudge<?, ?>> scenarios, Runnable meanwhile) {
    List<Object> models = scenarios.stream().map(scenario -> scenario.problem().model()).toList();
    List<Broadcast<? extends JavaSerialized<? extends Judge<?, ?>>>> shared = new ArrayList<>();
    scenarios.forEach(scenario -> shared.add(scenario.broadcast()));
    List<byte[]> tasks =
        split(batches).stream().map(slices -> TaskSerializer.pack(slices, models)).toList();
    JavaRDD<JavaSerialized<Answer>> partial =
        context
            .parallelize(tasks, tasks.size())
            .flatMap(
                task ->
                    TaskSerializer.unpack(
                            task, model -> shared.get(model).value().get().problem().model())
                        .stream()
                        .map(slice -> new JavaSerialized<>(sample((Slice) slice)))
                        .iterator());
    if (tasks.size() > MOST_DIRECT_TASKS) {
      partial =
          partial
              .keyBy(answer -> answer.get().batch)
              .reduceByKey(
                  (a, b) -> new JavaSerialized<>(a.get().merge(b.get())),
                  Math.min(batches.size(), tasks.size() / 8))
              .values();
    }
    Future<List<JavaSerialized<Answer>>> collected = partial.collectAsync();
    for (long waited = 1; !collected.isDone(); waited++) {
      LockSupport.parkNanos(1_000_000);
      if (waited % 100 == 0 || Thread.currentThread().isInterrupted()) {
        meanwhile.run();
      }
    }
    List<Answer> answers = IntStream.range(0, batches.size()).mapToObj(Answer::new).toList();
    Threads.await(collected).forEach(answer -> answers.get(answer.get().batch).merge(answer.get()));
    secondsPerTransition =
        answers.stream().mapToDouble(answer -> answer.nanos / 1e9).sum()
            / batches.stream().mapToDouble(SamplingJob::cost).sum();
    return answers;
  }

  /** Runs once on next to nothing, so that Spark's start-up is not counted as a method's time. */
  void warmUp() {
    run(
        List.of(
            new SampleBatch(
                context.defaultParallelism(), 1, 1, (block, count) -> Moments.single(0))),
        List.of(),
        Threads::stopIfInterrupted);
    secondsPerTransition = FIRST_SECONDS_PER_TRANSITION;
  }

  private static double cost(SampleBatch batch) {
    return (double) batch.samples() * Math.max(1, batch.transitions());
  }

  /** Deals the parts of all the batches into tasks of nearly equal cost. */
  private Collection<List<Slice>> split(List<SampleBatch> batches) {
    double total = batches.stream().mapToDouble(SamplingJob::cost).sum();
    int cores = context.defaultParallelism();
    // A task for each second of a core's work, so that a slow core holds up less of it. Dynamic
    // allocation grows only while tasks wait.
    int count =
        partitions != null
            ? partitions
            : cores
                * (int)
                    Scalars.clamp(
                        total * secondsPerTransition / cores, grows ? 2 : 1, MOST_TASKS_PER_CORE);
    Map<Integer, List<Slice>> tasks = new TreeMap<>();
    double dealt = 0;
    for (int index = 0; index < batches.size(); index++) {
      SampleBatch batch = batches.get(index);
      double before = dealt;
      IntUnaryOperator taskOf =
          part -> (int) ((before + cost(batch) * (part + 0.5) / batch.parts()) / total * count);
      for (int from = 0, to = 0; from < batch.parts(); from = to) {
        while (to < batch.parts() && taskOf.applyAsInt(to) == taskOf.applyAsInt(from)) {
          to++;
        }
        tasks
            .computeIfAbsent(taskOf.applyAsInt(from), task -> new ArrayList<>())
            .add(new Slice(index, batch, from, to));
      }
      dealt += cost(batch);
    }
    return tasks.values();
  }

  private static Answer sample(Slice slice) {
    Answer answer = new Answer(slice.index());
    long begun = System.nanoTime();
    int part = slice.from();
    try {
      for (; part < slice.to(); part++) {
        answer.parts.add(part, slice.batch().part(part));
      }
    } catch (Throwable thrown) {
      if (!ReplicationFailure.isOwnFault(thrown)) {
        throw thrown;
      }
      answer.failures.put(part, ReplicationFailure.describe(thrown));
    }
    answer.nanos = System.nanoTime() - begun;
    return answer;
  }
}
