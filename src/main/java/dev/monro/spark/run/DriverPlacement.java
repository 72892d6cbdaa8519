package dev.monro.spark.run;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.Judge;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.method.Cluster;
import dev.monro.method.Cores;
import dev.monro.method.Problem;
import dev.monro.method.SampleBatch;
import dev.monro.method.Threads;
import dev.monro.result.RowBatch;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;

/**
 * Each replication on a thread of the driver, written as if it were alone, with its work spread
 * over the executors. Under a local master, threads stand in for tasks where that spares many small
 * ones.
 */
final class DriverPlacement implements Placement {
  /** The most replications whose samples go together; more wait their turn. */
  private static final int MOST_THREADS = 1000;

  private static final int MOST_SEARCHES = 64;

  /** The most models that the driver and the executors hold at once. */
  private static final int MOST_SCENARIOS = 32;

  private final DriverHost.Site site;
  private final ResultCollector collector;
  private final Deadline deadline;
  private final Thread scheduler = Thread.currentThread();
  private final ExecutorService threads =
      Executors.newCachedThreadPool(work -> Threads.daemon("replication", work));
  private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();
  private final SamplingJob sampling;
  private final int cores = Cores.count();

  private long waiting;
  private boolean warm;

  private record Request(
      List<SampleBatch> batches, CompletableFuture<List<SamplingJob.Answer>> answers) {}

  /** Takes also how many replications are to come, which share the time until the deadline. */
  DriverPlacement(
      DriverHost.Site site, ResultCollector collector, Deadline deadline, long waiting) {
    this.site = site;
    this.collector = collector;
    this.deadline = deadline;
    this.waiting = waiting;
    this.sampling = new SamplingJob(site.context(), site.plan().settings().partitions());
  }

  /**
   * Returns how many searches under a budget run at once on the cores that there now are. Each asks
   * for at least eight observations at a time, so few fill them.
   */
  private int searches() {
    return Math.min(MOST_SEARCHES, Math.max(2, site.context().defaultParallelism()));
  }

  private static List<BroadcastJudge<?, ?>> scenarios(List<Task<?, ?>> running) {
    return running.stream()
        .<BroadcastJudge<?, ?>>map(task -> task.pending().shared())
        .distinct()
        .toList();
  }

  @Override
  public boolean hasRoom(PendingReplications<?, ?> next, List<Task<?, ?>> running) {
    if (next.isBudgeted()) {
      return running.size() < searches();
    }
    return running.isEmpty()
        || (!next.spreadsItself()
            && !running.get(0).pending().spreadsItself()
            && running.size() < MOST_THREADS
            && (running.get(running.size() - 1).pending().shared().equals(next.shared())
                || scenarios(running).size() < MOST_SCENARIOS));
  }

  @Override
  public <P extends Problem, S> Task<P, S> start(PendingReplications<P, S> pending) {
    ReplicationChunk<P, S> chunk = pending.take(1);
    Judge<P, S> judge = pending.shared().judge();
    Cluster cluster = cluster(pending);
    // Those that wait their turn get an equal share of the time.
    Deadline own = deadline.share(Scalars.ceilDiv(waiting--, searches()));
    CompletableFuture<RowBatch> rows =
        CompletableFuture.supplyAsync(
            () -> {
              try (DriverHost host = new DriverHost(site, pending.shared(), chunk, cluster, own)) {
                return Cores.within(
                    cores,
                    () -> ResultCollector.run(collector.id(), chunk, judge, host::reporting));
              }
            },
            threads);
    Future<?> unused = rows.whenComplete((result, failure) -> LockSupport.unpark(scheduler));
    return new Task<>(pending, chunk, rows::isDone, () -> Threads.await(rows));
  }

  private Cluster cluster(PendingReplications<?, ?> pending) {
    if (pending.isBudgeted()) {
      // A search that the clock may stop cannot wait for the others.
      return site.context().isLocal()
          ? site.workers()
          : batches ->
              moments(sampling.run(batches, List.of(pending.shared()), Threads::stopIfInterrupted));
    }
    if (pending.spreadsItself()) {
      return site.cluster();
    }
    if (!warm) {
      sampling.warmUp();
      warm = true;
    }
    return batches -> {
      Request request = new Request(batches, new CompletableFuture<>());
      requests.add(request);
      LockSupport.unpark(scheduler);
      return moments(Threads.await(request.answers()));
    };
  }

  private static List<Moments> moments(List<SamplingJob.Answer> answers) {
    return answers.stream().map(SamplingJob.Answer::moments).toList();
  }

  /**
   * When every replication is waiting for samples, one Spark job serves them all, whatever their
   * methods and scenarios.
   */
  @Override
  public boolean serve(List<Task<?, ?>> running) {
    if (running.isEmpty() || requests.size() < running.size()) {
      return false;
    }
    List<Request> served = new ArrayList<>();
    requests.drainTo(served);
    List<SamplingJob.Answer> answers =
        sampling.run(
            served.stream().flatMap(request -> request.batches().stream()).toList(),
            scenarios(running),
            collector::tick);
    int first = 0;
    for (Request request : served) {
      request.answers().complete(answers.subList(first, first + request.batches().size()));
      first += request.batches().size();
    }
    return true;
  }

  @Override
  public void close() {
    threads.shutdownNow();
    site.workers().close();
  }
}
