package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.method.Cluster;
import dev.monro.method.SampleBatch;
import dev.monro.method.Threads;
import dev.monro.optimize.SimulationProblem;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;

/**
 * Threads of this JVM that run observations or batches. A lone caller with one worker does the work
 * itself.
 */
public final class LocalWorkers implements Cluster, AutoCloseable {
  private final int count;
  private final ExecutorService threads;

  private final boolean inline;

  /** Takes also whether only one thread will give it work. */
  public LocalWorkers(int count, boolean oneCaller) {
    this.inline = count == 1 && oneCaller;
    this.count = count;
    this.threads = Executors.newFixedThreadPool(count, work -> Threads.daemon("worker", work));
  }

  @Override
  public List<Moments> sample(List<SampleBatch> batches) {
    Moments[] found = new Moments[batches.size()];
    share(
        batches.size(),
        Deadline.never(),
        k -> batches.get(k).whole(),
        (k, moments) -> found[k] = moments);
    return List.of(found);
  }

  /** Returns an evaluator on the same threads, which abandons its work at a deadline. */
  public Evaluator evaluator(SimulationProblem problem, Deadline deadline) {
    return (requests, arrived) ->
        share(
            requests.size(),
            deadline,
            k -> problem.observe(requests.get(k).probe()),
            (k, observation) -> arrived.accept(requests.get(k), observation));
  }

  private <T> void share(
      int size, Deadline deadline, IntFunction<T> work, BiConsumer<Integer, T> arrived) {
    AtomicInteger next = new AtomicInteger();
    AtomicBoolean open = new AtomicBoolean(true);
    Runnable worker =
        () -> {
          for (int k = next.getAndIncrement(); k < size && open.get(); k = next.getAndIncrement()) {
            Threads.stopIfInterrupted();
            T result = work.apply(k);
            synchronized (next) {
              if (open.get()) {
                arrived.accept(k, result);
              }
            }
          }
        };
    if (inline && deadline.isNever()) {
      worker.run();
      return;
    }
    List<Future<?>> running = new ArrayList<>();
    try {
      for (int k = 0; k < Math.min(count, size); k++) {
        running.add(threads.submit(worker));
      }
      for (Future<?> own : running) {
        if (!Threads.awaits(own, deadline.secondsLeft())) {
          return;
        }
      }
    } finally {
      synchronized (next) {
        open.set(false);
      }
      running.forEach(own -> own.cancel(true));
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
  }
}
