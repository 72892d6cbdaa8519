package dev.monro.experiment;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Threads;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Starts some requests before they are made, so that the cores have work while a batch waits for
 * its slowest observation. A search cannot tell, so its answer never depends on their timing.
 */
final class Lookahead implements Evaluator {
  private final Evaluator inner;

  /** By request. One that the deadline cut off gives nothing. */
  private final Map<Long, Begun> begun = new HashMap<>();

  private final List<Thread> threads = new ArrayList<>();
  private List<Request> expected = List.of();

  private record Begun(Probe probe, CompletableFuture<Optional<Observation>> observation) {
    boolean isFor(Request request) {
      return probe.seed() == request.probe().seed()
          && Arrays.equals(probe.point(), request.probe().point());
    }
  }

  Lookahead(Evaluator inner) {
    this.inner = inner;
  }

  /** Takes the requests that are to start behind the next batch. */
  void expect(List<Request> requests) {
    expected = requests;
  }

  @Override
  public void evaluate(List<Request> requests, BiConsumer<Request, Observation> arrived) {
    if (expected.isEmpty() && begun.isEmpty()) {
      inner.evaluate(requests, arrived);
      return;
    }
    start(
        Stream.concat(requests.stream(), expected.stream())
            .filter(
                request ->
                    Optional.ofNullable(begun.get(request.number()))
                        .filter(own -> own.isFor(request))
                        .isEmpty())
            .toList());
    expected = List.of();
    BlockingQueue<Map.Entry<Request, CompletableFuture<Optional<Observation>>>> ended =
        new LinkedBlockingQueue<>();
    for (Request request : requests) {
      CompletableFuture<Optional<Observation>> own =
          requireNonNull(begun.remove(request.number())).observation();
      Future<?> unused = own.whenComplete((found, failure) -> ended.add(Map.entry(request, own)));
    }
    try {
      for (int k = 0; k < requests.size(); k++) {
        Map.Entry<Request, CompletableFuture<Optional<Observation>>> next = ended.take();
        Threads.await(next.getValue()).ifPresent(found -> arrived.accept(next.getKey(), found));
      }
    } catch (InterruptedException | RuntimeException e) {
      threads.forEach(Thread::interrupt);
      throw e instanceof RuntimeException own ? own : Threads.interrupted();
    }
  }

  private void start(List<Request> requests) {
    Map<Long, Begun> own =
        requests.stream()
            .collect(
                Collectors.toMap(
                    Request::number,
                    request -> new Begun(request.probe(), new CompletableFuture<>())));
    begun.putAll(own);
    Thread thread =
        Threads.daemon(
            "lookahead",
            () -> {
              try {
                inner.evaluate(
                    requests,
                    (request, found) ->
                        requireNonNull(own.get(request.number()))
                            .observation()
                            .complete(Optional.of(found)));
                own.values().forEach(rest -> rest.observation().complete(Optional.empty()));
              } catch (Throwable thrown) { // Scala throws its checked exceptions undeclared.
                own.values().forEach(rest -> rest.observation().completeExceptionally(thrown));
              }
            });
    threads.removeIf(old -> !old.isAlive());
    threads.add(thread);
    thread.start();
  }
}
