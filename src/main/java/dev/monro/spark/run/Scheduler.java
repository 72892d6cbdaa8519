package dev.monro.spark.run;

import dev.monro.method.Problem;
import dev.monro.result.RowBatch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.locks.LockSupport;

/** Starts replications as a placement has room for them, and stores their rows as they end. */
final class Scheduler {
  private static final long POLL_NANOS = 4_000_000;

  private Scheduler() {}

  static void run(
      List<PendingReplications<?, ?>> remaining, Placement placement, ResultCollector collector) {
    Deque<PendingReplications<?, ?>> queue = new ArrayDeque<>(remaining);
    List<Placement.Task<?, ?>> running = new ArrayList<>();
    try (placement) {
      while (!queue.isEmpty() || !running.isEmpty()) {
        while (!queue.isEmpty() && placement.hasRoom(queue.getFirst(), running)) {
          running.add(placement.start(queue.getFirst()));
          if (queue.getFirst().size() == 0) {
            queue.removeFirst();
          }
        }
        if (!running.removeIf(task -> collect(task, queue, collector))
            && !placement.serve(running)) {
          LockSupport.parkNanos(POLL_NANOS);
        }
        collector.tick();
      }
    }
  }

  /** Stores a task's rows if it is done, and puts back in the queue whatever it left undone. */
  private static <P extends Problem, S> boolean collect(
      Placement.Task<P, S> task,
      Deque<PendingReplications<?, ?>> queue,
      ResultCollector collector) {
    if (!task.isDone().getAsBoolean()) {
      return false;
    }
    RowBatch rows = task.rows().get();
    boolean queued = task.pending().size() > 0;
    task.pending().complete(task.chunk(), rows);
    if (!queued && task.pending().size() > 0) {
      queue.addFirst(task.pending());
    }
    collector.add(task.chunk(), rows);
    return true;
  }
}
