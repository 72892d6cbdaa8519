package dev.monro.spark;

import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Scorer;
import dev.monro.math.Moments;
import dev.monro.method.Problem;
import dev.monro.method.SampleBatch;
import dev.monro.method.Threads;
import dev.monro.result.RowBatch;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * {@code parallelism = samples}. Each replication runs on a driver thread, written as if it were
 * alone. When every one of them is waiting for samples, one Spark job serves them all, whatever
 * their methods and scenarios.
 */
final class SampleScheduler {
  /** The most replications that go together; more wait their turn. */
  private static final int MOST_THREADS = 1000;

  /** The most models that the driver and the executors hold at once. */
  private static final int MOST_SCENARIOS = 32;

  private final Deque<PendingReplications<?, ?>> queue;
  private final ResultCollector collector;
  private final SamplingJob job;
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();

  /** The scenario of each replication that is under way. */
  private final List<BroadcastScorer<?, ?>> alive = new ArrayList<>();

  /** What a replication's thread tells the driver: that it wants samples, or that it has ended. */
  private interface Event {}

  private record Request(
      List<SampleBatch> batches, CompletableFuture<List<SamplingJob.Answer>> answers)
      implements Event {}

  private record Ending(Runnable settlement) implements Event {}

  SampleScheduler(
      JavaSparkContext context,
      @Nullable Integer partitions,
      ResultCollector collector,
      List<PendingReplications<?, ?>> remaining) {
    this.queue = new ArrayDeque<>(remaining);
    this.collector = collector;
    this.job = new SamplingJob(context, partitions);
  }

  void run() {
    if (queue.isEmpty()) {
      return;
    }
    job.warmUp();
    ExecutorService threads =
        Executors.newCachedThreadPool(work -> Threads.daemon("replication", work));
    try {
      List<Request> requests = new ArrayList<>();
      while (!alive.isEmpty() || !queue.isEmpty()) {
        if (!queue.isEmpty() && hasRoomFor(queue.getFirst())) {
          begin(threads, queue.getFirst());
          if (queue.getFirst().size() == 0) {
            queue.removeFirst();
          }
        } else if (requests.size() == alive.size()) {
          serve(requests);
          requests.clear();
        } else {
          Event event = events.poll(100, TimeUnit.MILLISECONDS);
          if (event instanceof Request request) {
            requests.add(request);
          }
          if (event instanceof Ending ending) {
            ending.settlement().run();
          }
          collector.tick();
        }
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted();
    } finally {
      threads.shutdownNow();
    }
  }

  private boolean hasRoomFor(PendingReplications<?, ?> next) {
    return alive.size() < MOST_THREADS
        && (alive.contains(next.shared()) || scenarios().size() < MOST_SCENARIOS);
  }

  private List<BroadcastScorer<?, ?>> scenarios() {
    return alive.stream().distinct().toList();
  }

  private <P extends Problem, S> void begin(
      ExecutorService threads, PendingReplications<P, S> pending) {
    ReplicationChunk<P, S> chunk = pending.take(1);
    Scorer<P, S> scorer = pending.shared().scorer();
    alive.add(pending.shared());
    CompletableFuture<RowBatch> rowBatch =
        CompletableFuture.supplyAsync(
            () ->
                ResultCollector.run(
                    collector.id(), chunk, scorer, this::request, UnaryOperator.identity()),
            threads);
    Future<?> unused =
        rowBatch.whenComplete(
            (result, failure) ->
                events.add(
                    new Ending(
                        () -> {
                          alive.remove(pending.shared());
                          pending.complete(chunk, Threads.await(rowBatch));
                          collector.add(chunk, Threads.await(rowBatch));
                        })));
  }

  private List<Moments> request(List<SampleBatch> batches) {
    Request request = new Request(batches, new CompletableFuture<>());
    events.add(request);
    return Threads.await(request.answers()).stream().map(SamplingJob.Answer::moments).toList();
  }

  private void serve(List<Request> requests) {
    List<SamplingJob.Answer> answers =
        job.run(
            requests.stream().flatMap(request -> request.batches().stream()).toList(),
            scenarios(),
            collector::tick);
    int first = 0;
    for (Request request : requests) {
      request.answers().complete(answers.subList(first, first + request.batches().size()));
      first += request.batches().size();
    }
  }
}
