package dev.monro.spark.run;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Deadline;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Threads;
import dev.monro.settings.Wording;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.TaskFailures;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apache.spark.SparkEnv;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * Work as Spark jobs of one task each, so that each result is used as soon as it comes. An executor
 * on which the user's simulator is broken declines its task, which then runs elsewhere.
 *
 * <p>A failure is the node's if what has worked elsewhere fails there too. That is tried at a
 * node's first failure, and after many in a row.
 */
final class NodeTasks {
  private static final long POLL_NANOS = 2_000_000;

  /** A broken node keeps its core this long, or it would take every task that waits. */
  private static final long DECLINING_NANOS = 50_000_000;

  private static final long PATIENCE_NANOS = TimeUnit.MINUTES.toNanos(2);
  private static final int MOST_IN_A_ROW = 16;

  /**
   * Of this JVM, for each model: how many more failures it may have before it is tried again; and
   * why it is broken.
   */
  private static final Map<UUID, Integer> CREDIT = new ConcurrentHashMap<>();

  private static final Map<UUID, String> FAULTS = new ConcurrentHashMap<>();

  final JavaSparkContext context;
  private final ProgressListener progress;
  private final UUID model = UUID.randomUUID();
  private final Set<String> reported = ConcurrentHashMap.newKeySet();

  /**
   * Something that has worked on some node. It returns why it failed on this one; empty if it did
   * not.
   */
  @FunctionalInterface
  interface Control extends Serializable {
    String run();
  }

  /** What a task does with its partition. */
  @FunctionalInterface
  interface Work<I, T> extends Serializable {
    T run(Iterator<I> items, Node node);
  }

  /** The executor, as a task sees it. */
  record Node(UUID model) {
    void succeeded() {
      CREDIT.put(model, MOST_IN_A_ROW);
    }

    /** Returns whether a failure is known not to be this node's. It ends the task if it is. */
    boolean failed(@Nullable Control control) {
      if (CREDIT.merge(model, -1, Integer::sum) >= 0 || control == null) {
        return CREDIT.getOrDefault(model, -1) >= 0;
      }
      String fault = control.run();
      if (!fault.isEmpty()) {
        FAULTS.put(
            model,
            "Executor "
                + SparkEnv.get().executorId()
                + " on "
                + SparkEnv.get().blockManager().blockManagerId().host()
                + " cannot run the simulator: "
                + fault.lines().map(String::strip).collect(Collectors.joining(" ")));
        throw new CancellationException();
      }
      succeeded();
      return true;
    }
  }

  /** A task that can be started again. */
  record Errand<I, T>(JavaRDD<I> partition, Work<I, T> work, Consumer<T> done) {}

  private record Report<T>(@Nullable T value, String fault) implements Serializable {}

  private record Started<I, T>(
      Errand<I, T> errand, Future<List<JavaSerialized<Report<T>>>> report, long at) {}

  NodeTasks(JavaSparkContext context, ProgressListener progress) {
    this.context = context;
    this.progress = progress;
  }

  /**
   * Runs errands until there are no more, or until a deadline. It keeps two for each core that
   * there now is, so that a dynamic cluster sees a reason to grow.
   *
   * @param slots limits them further
   */
  <I, T> void run(
      Iterator<Errand<I, T>> errands, Semaphore slots, Deadline deadline, Runnable tick) {
    List<Started<I, T>> running = new ArrayList<>();
    long accepted = System.nanoTime();
    try {
      while ((errands.hasNext() || !running.isEmpty()) && deadline.secondsLeft() > 0) {
        while (errands.hasNext()
            && running.size() < 2 * context.defaultParallelism()
            && slots.tryAcquire()) {
          running.add(start(errands.next()));
        }
        for (Started<I, T> own : List.copyOf(running)) {
          long now = System.nanoTime();
          accepted = now - own.at() > PATIENCE_NANOS / 10 ? now : accepted;
          if (own.report().isDone()) {
            Report<T> report =
                TaskFailures.unwrapped(() -> Threads.await(own.report())).get(0).get();
            running.remove(own);
            if (report.value() != null) {
              accepted = now;
              slots.release();
              own.errand().done().accept(report.value());
            } else if (now - accepted > PATIENCE_NANOS) {
              throw new ReplicationFailure(
                  report.fault()
                      + " No other executor is left. Mend the machines, and go on with --resume.");
            } else {
              running.add(start(own.errand()));
              if (reported.add(report.fault())) {
                progress.say(
                    "Warning: "
                        + Wording.printable(report.fault())
                        + " Its work goes to the others.");
              }
            }
          }
        }
        LockSupport.parkNanos(POLL_NANOS);
        Threads.stopIfInterrupted();
        tick.run();
      }
    } finally {
      slots.release(running.size());
      if (!context.sc().isStopped()) {
        running.forEach(own -> own.report().cancel(true));
      }
    }
  }

  private <I, T> Started<I, T> start(Errand<I, T> errand) {
    Work<I, T> work = errand.work();
    UUID id = model;
    return new Started<>(
        errand,
        errand
            .partition()
            .mapPartitions(
                items -> List.of(new JavaSerialized<>(attempt(id, work, items))).iterator())
            .collectAsync(),
        System.nanoTime());
  }

  private static <I, T> Report<T> attempt(UUID model, Work<I, T> work, Iterator<I> items) {
    try {
      if (!FAULTS.containsKey(model)) {
        return new Report<>(work.run(items, new Node(model)), "");
      }
    } catch (CancellationException e) {
      if (!FAULTS.containsKey(model)) {
        throw e;
      }
    }
    LockSupport.parkNanos(DECLINING_NANOS);
    return new Report<>(null, requireNonNull(FAULTS.get(model)));
  }
}
