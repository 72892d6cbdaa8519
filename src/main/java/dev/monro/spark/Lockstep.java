package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Chunk;
import dev.monro.experiment.Study;
import dev.monro.math.Moments;
import dev.monro.method.Batch;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Threads;
import dev.monro.result.Parcel;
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
final class Lockstep<P extends Problem, S> {
  /** The most replications that go together; more wait their turn. */
  private static final int MOST_THREADS = 1000;

  private final Backlog<P, S> backlog;
  private final Ledger ledger;
  private final SampleJob<P, S> job;
  private final BlockingQueue<Event> events = new LinkedBlockingQueue<>();

  /** What a replication's thread tells the driver: that it wants samples, or that it has ended. */
  private interface Event {}

  private record Request(List<Batch> batches, CompletableFuture<List<Moments>> answer)
      implements Event {}

  private record Ending(Runnable settlement) implements Event {}

  Lockstep(
      SparkSession session, @Nullable Integer partitions, Ledger ledger, Backlog<P, S> backlog) {
    this.backlog = backlog;
    this.ledger = ledger;
    this.job =
        new SampleJob<>(
            session, partitions, backlog.shared().broadcast(), backlog.shared().problem().model());
  }

  void run() {
    job.warmUp();
    ExecutorService threads =
        Executors.newCachedThreadPool(work -> Threads.daemon("replication", work));
    try {
      List<Request> requests = new ArrayList<>();
      int alive = 0;
      while (alive > 0 || backlog.size() > 0) {
        if (alive < MOST_THREADS && backlog.size() > 0) {
          begin(threads, backlog.take(1), backlog.shared().study());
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
          ledger.tick();
        }
      }
    } catch (InterruptedException e) {
      throw Threads.interrupted();
    } finally {
      threads.shutdownNow();
    }
  }

  private void begin(ExecutorService threads, Chunk<P, S> chunk, Study<P, S> study) {
    CompletableFuture<Parcel> parcel =
        CompletableFuture.supplyAsync(
            () -> Ledger.run(ledger.id(), chunk, study, this::request), threads);
    Future<?> unused =
        parcel.whenComplete(
            (result, failure) ->
                events.add(
                    new Ending(
                        () -> {
                          backlog.settle(chunk, Threads.await(parcel));
                          ledger.add(chunk, Threads.await(parcel));
                        })));
  }

  private List<Moments> request(List<Batch> batches) {
    Request request = new Request(batches, new CompletableFuture<>());
    events.add(request);
    return Threads.await(request.answer());
  }

  private void serve(List<Request> requests) {
    Iterator<SampleJob.Answer> answers =
        job.run(
                requests.stream().flatMap(request -> request.batches().stream()).toList(),
                ledger::tick)
            .iterator();
    for (Request request : requests) {
      List<SampleJob.Answer> own = request.batches().stream().map(batch -> answers.next()).toList();
      own.stream()
          .map(SampleJob.Answer::failure)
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
