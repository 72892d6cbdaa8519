package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.LocalWorkers;
import dev.monro.experiment.ObservationExecutor;
import dev.monro.experiment.ObservationRecord;
import dev.monro.experiment.ObservationRows;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.RunBudget;
import dev.monro.experiment.SearchHost;
import dev.monro.experiment.SearchRows;
import dev.monro.experiment.Treatment;
import dev.monro.job.Plan;
import dev.monro.math.Scalars;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Budget;
import dev.monro.method.Threads;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.CandidateStore;
import dev.monro.result.Manifest;
import dev.monro.result.ObservationJournal;
import dev.monro.result.ResultWriter;
import dev.monro.result.RowBatch;
import dev.monro.settings.Wording;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * A job with a budget or a time limit. Each search runs on a driver thread, and its observations
 * spread over the executors; under a local master those are threads, which spares each observation
 * a task.
 */
final class SearchScheduler {
  private static final int MOST_SEARCHES = 64;

  /**
   * Replications of a selection whose first stage is no larger than this keep their candidates on
   * the driver.
   */
  private static final int MOST_ON_THE_DRIVER = 100_000;

  private final SessionProvider sessions;
  private final ResultWriter writer;

  private final JavaSparkContext context;
  private final ResultCollector collector;
  private final ObservationJournal journal;
  private final ProgressListener progress;
  private final Plan plan;
  private final Deadline deadline;
  private final SamplingJob sampling;
  private final LocalWorkers workers;

  private record Running(
      PendingReplications<SimulationProblem, double[]> pending,
      ReplicationChunk<SimulationProblem, double[]> chunk,
      Future<RowBatch> rows) {}

  SearchScheduler(
      SessionProvider sessions,
      Plan plan,
      Deadline deadline,
      ResultCollector collector,
      ResultWriter writer,
      ProgressListener progress) {
    this.sessions = sessions;
    this.writer = writer;
    this.context = JavaSparkContext.fromSparkContext(sessions.session().sparkContext());
    this.plan = plan;
    this.deadline = deadline;
    this.collector = collector;
    this.journal = writer.observations();
    this.progress = progress;
    this.sampling = new SamplingJob(context, plan.settings().partitions());
    this.workers = new LocalWorkers(context.defaultParallelism(), false);
  }

  @SuppressWarnings("unchecked") // Only a simulation is given a budget.
  void run(List<PendingReplications<?, ?>> remaining) {
    Deque<PendingReplications<SimulationProblem, double[]>> queue = new ArrayDeque<>();
    remaining.forEach(
        pending -> queue.add((PendingReplications<SimulationProblem, double[]>) pending));
    long waiting = remaining.stream().mapToLong(PendingReplications::size).sum();
    // A search asks for at least eight observations at a time, so few are needed to fill the cores.
    int together = Math.min(MOST_SEARCHES, Math.max(2, context.defaultParallelism()));
    List<Manifest.Line> lines = plan.lines();
    List<Running> running = new ArrayList<>();
    ExecutorService threads = Executors.newCachedThreadPool(work -> Threads.daemon("search", work));
    try (workers) {
      while (!queue.isEmpty() || !running.isEmpty()) {
        if (!queue.isEmpty() && running.size() < together) {
          PendingReplications<SimulationProblem, double[]> pending = queue.getFirst();
          ReplicationChunk<SimulationProblem, double[]> chunk = pending.take(1);
          // Those that wait their turn get an equal share of the time.
          Host host =
              new Host(
                  pending.shared(),
                  chunk,
                  lines.get(chunk.treatment().index()),
                  Deadline.in(
                      plan.settings().timeLimit() == null
                          ? Double.POSITIVE_INFINITY
                          : deadline.secondsLeft()
                              / (double) Scalars.ceilDiv(waiting--, together)));
          running.add(new Running(pending, chunk, threads.submit(host::search)));
          if (pending.size() == 0) {
            queue.removeFirst();
          }
        } else if (!running.removeIf(this::collectIfDone)) {
          LockSupport.parkNanos(5_000_000);
        }
        journal.flushIfDue();
        collector.tick();
      }
    } finally {
      threads.shutdownNow();
    }
  }

  private boolean collectIfDone(Running search) {
    if (!search.rows().isDone()) {
      return false;
    }
    RowBatch rows = Threads.await(search.rows());
    // A search counts as finished only once its observations are safe.
    journal.flush();
    search.pending().complete(search.chunk(), rows);
    collector.add(search.chunk(), rows);
    return true;
  }

  private final class Host implements SearchHost {
    private final BroadcastScorer<SimulationProblem, double[]> scenario;
    private final ReplicationChunk<SimulationProblem, double[]> chunk;
    private final Manifest.Line line;
    private final Deadline own;
    private final ObservationExecutor executor;
    private @Nullable CandidateStore candidates;

    Host(
        BroadcastScorer<SimulationProblem, double[]> scenario,
        ReplicationChunk<SimulationProblem, double[]> chunk,
        Manifest.Line line,
        Deadline own) {
      this.scenario = scenario;
      this.chunk = chunk;
      this.line = line;
      this.own = own;
      this.executor =
          context.isLocal() ? workers : new ClusterObservations(context, scenario.broadcast());
    }

    RowBatch search() {
      try {
        return SearchRows.run(scenario.problem(), chunk.treatment(), chunk.first(), this);
      } finally {
        if (candidates != null) {
          candidates.close();
        }
      }
    }

    @Override
    public Optional<CandidateStore> candidates(Budget budget) {
      Treatment<?, ?> treatment = chunk.treatment();
      if (!requireNonNull(treatment.allowance()).keeps()
          && (treatment.replications() == 1 || treatment.effort().blocks() > MOST_ON_THE_DRIVER)) {
        candidates =
            new ClusterCandidates(
                context,
                scenario.broadcast(),
                budget,
                new CandidateSnapshots(
                    sessions, writer.scratch(treatment.index(), chunk.first()), progress));
      }
      return Optional.ofNullable(candidates);
    }

    @Override
    public ObservationExecutor executor() {
      return executor;
    }

    @Override
    public BatchExecutor batches() {
      return context.isLocal()
          ? workers.batches()
          : batches ->
              sampling.run(batches, List.of(scenario), Threads::stopIfInterrupted).stream()
                  .map(SamplingJob.Answer::moments)
                  .toList();
    }

    @Override
    public Deadline deadline() {
      return own;
    }

    @Override
    public List<ObservationRecord> stored() {
      List<ObservationRecord> stored =
          journal.of(chunk.treatment().index(), chunk.first(), line).stream()
              .map(row -> ObservationRows.read(row, scenario.problem().parameters()))
              .toList();
      if (!stored.isEmpty() && plan.replications() == 1) {
        progress.say("Resuming: " + Wording.count(stored.size(), "observation") + " stored.");
      }
      return stored;
    }

    @Override
    public void store(ObservationRecord record) {
      if (requireNonNull(chunk.treatment().allowance()).keeps()
          && record.number() < RunBudget.MOST_KEPT) {
        journal.add(
            chunk.treatment().index(),
            chunk.first(),
            ObservationRows.cells(record, scenario.problem()));
      }
    }

    @Override
    public void advance(double share, double estimate, double[] point) {
      collector.advance(chunk, share);
      progress.best(
          (Double.isNaN(estimate) ? "" : "about " + Wording.number(estimate, 4) + " ")
              + "at "
              + scenario.problem().describe(point, 3));
    }
  }
}
