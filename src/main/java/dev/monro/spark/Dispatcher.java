package dev.monro.spark;

import dev.monro.experiment.Chunk;
import dev.monro.experiment.Study;
import dev.monro.math.Scalars;
import dev.monro.method.Problem;
import dev.monro.method.Threads;
import dev.monro.method.Workers;
import dev.monro.result.Parcel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * {@code parallelism = replications}. Each chunk of replications is a Spark job of one task, so
 * that its rows are stored as soon as it ends and no core waits for a stage's slowest task. Chunks
 * are sized from measured times.
 */
final class Dispatcher {
  private static final double LONGEST_SECONDS = 3;
  private static final double SHORTEST_SECONDS = 0.1;
  private static final long POLL_NANOS = 4_000_000;

  private final JavaSparkContext context;
  private final @Nullable Integer partitions;
  private final Ledger ledger;
  private final Deque<Backlog<?, ?>> queue;
  private final List<Flight<?, ?>> flights = new ArrayList<>();

  private record Flight<P extends Problem, S>(
      Backlog<P, S> backlog, Chunk<P, S> chunk, JavaFutureAction<List<Parcel>> parcel) {}

  Dispatcher(
      JavaSparkContext context,
      @Nullable Integer partitions,
      Ledger ledger,
      List<Backlog<?, ?>> backlogs) {
    this.context = context;
    this.partitions = partitions;
    this.ledger = ledger;
    this.queue = new ArrayDeque<>(backlogs);
  }

  void run() {
    try {
      while (!queue.isEmpty() || !flights.isEmpty()) {
        // Twice the cores, so that a core finds its next task waiting, and a dynamic cluster sees a
        // reason to grow.
        int slots = 2 * context.defaultParallelism();
        while (!queue.isEmpty() && flights.size() < slots) {
          flights.add(launch(queue.getFirst(), slots));
          if (queue.getFirst().size() == 0) {
            queue.removeFirst();
          }
        }
        if (!flights.removeIf(this::land)) {
          LockSupport.parkNanos(POLL_NANOS);
        }
        ledger.tick();
      }
    } finally {
      if (!context.sc().isStopped()) {
        flights.forEach(flight -> flight.parcel().cancel(true));
      }
    }
  }

  private <P extends Problem, S> Flight<P, S> launch(Backlog<P, S> backlog, int slots) {
    Chunk<P, S> chunk = backlog.take(chunkSize(backlog, slots));
    Broadcast<Study<P, S>> study = backlog.shared().broadcast();
    UUID id = ledger.id();
    return new Flight<>(
        backlog,
        chunk,
        context
            .parallelize(List.of(0), 1)
            .map(only -> Ledger.run(id, chunk, study.value(), Workers.LOCAL))
            .collectAsync());
  }

  private int chunkSize(Backlog<?, ?> backlog, int slots) {
    if (partitions != null) {
      return (int) Scalars.ceilDiv(backlog.cell().replications(), partitions);
    }
    double each = backlog.secondsEach();
    if (Double.isNaN(each)) {
      return 1;
    }
    // Chunks shrink towards the end, so that the cores finish together.
    return (int)
        Math.max(
            1,
            Scalars.clamp(each * backlog.size() / slots, SHORTEST_SECONDS, LONGEST_SECONDS) / each);
  }

  private <P extends Problem, S> boolean land(Flight<P, S> flight) {
    if (!flight.parcel().isDone()) {
      return false;
    }
    Parcel parcel = Threads.await(flight.parcel()).get(0);
    boolean queued = flight.backlog().size() > 0;
    flight.backlog().settle(flight.chunk(), parcel);
    if (!queued && flight.backlog().size() > 0) {
      queue.addFirst(flight.backlog());
    }
    ledger.add(flight.chunk(), parcel);
    return true;
  }
}
