package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Scorer;
import dev.monro.math.Moments;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.SampleBatch;
import dev.monro.method.Threads;
import dev.monro.result.RowBatch;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * {@code parallelism = samples}. Each replication runs on a driver thread, written as if it were
 * alone. When every one of them is waiting for samples, one Spark job serves them all.
 */
final class SampleScheduler<P extends Problem, S> {
  /** The most replications that go together; more wait their turn. */
  private static final int MOST_THREADS = 1000;

  private final PendingReplications<P, S> pending;
  private final ResultCollector collector;
  private final SamplingJob<P, S> job;
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();

  /** What a replication's thread tells the driver: that it wants samples, or that it has ended. */
  private interface Event {}

  private record Request(List<SampleBatch> batches, CompletableFuture<List<Moments>> answer)
      implements Event {}

  private record Ending(Runnable settlement) implements Event {}

  SampleScheduler(
      SparkSession session,
      @Nullable Integer partitions,
      ResultCollector collector,
      PendingReplications<P, S> pending) {
    this.pending = pending;
    this.collector = collector;
    this.job =
        new SamplingJob<>(
            session, partitions, pending.shared().broadcast(), pending.shared().problem().model());
  }

  void run() {
    job.warmUp();
    ExecutorService threads =
        Executors.newCachedThreadPool(work -> Threads.daemon("replication", work));
    try {
      List<Request> requests = new ArrayList<>();
      int alive = 0;
      while (alive > 0 || pending.size() > 0) {
        if (alive < MOST_THREADS && pending.size() > 0) {
          begin(threads, pending.take(1), pending.shared().scorer());
          alive++;
        } else if (requests.size() == alive) {
          serve(requests);
          requests.clear();
        } else {
          Event event = events.poll(100, TimeUnit.MILLISECONDS);
          if (event instanceof Request request) {
            requests.add(request);
          }
          if (event instanceof Ending ending) {
            ending.settlement().run();
            alive--;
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

  private void begin(ExecutorService threads, ReplicationChunk<P, S> chunk, Scorer<P, S> scorer) {
    CompletableFuture<RowBatch> rowBatch =
        CompletableFuture.supplyAsync(
            () -> ResultCollector.run(collector.id(), chunk, scorer, this::request), threads);
    Future<?> unused =
        rowBatch.whenComplete(
            (result, failure) ->
                events.add(
                    new Ending(
                        () -> {
                          pending.complete(chunk, Threads.await(rowBatch));
                          collector.add(chunk, Threads.await(rowBatch));
                        })));
  }

  private List<Moments> request(List<SampleBatch> batches) {
    Request request = new Request(batches, new CompletableFuture<>());
    events.add(request);
    return Threads.await(request.answer());
  }

  private void serve(List<Request> requests) {
    Iterator<SamplingJob.Answer> answers =
        job.run(
                requests.stream().flatMap(request -> request.batches().stream()).toList(),
                collector::tick)
            .iterator();
    for (Request request : requests) {
      List<SamplingJob.Answer> own =
          request.batches().stream().map(batch -> answers.next()).toList();
      own.stream()
          .map(SamplingJob.Answer::failure)
          .filter(Objects::nonNull)
          .findFirst()
          .ifPresentOrElse(
              failure -> request.answer().completeExceptionally(new ReplicationFailure(failure)),
              () ->
                  request
                      .answer()
                      .complete(
                          own.stream().map(answer -> requireNonNull(answer.moments())).toList()));
    }
  }
}
