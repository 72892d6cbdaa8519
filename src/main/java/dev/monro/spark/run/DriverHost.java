package dev.monro.spark.run;

import static java.util.Objects.requireNonNullElse;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.Evaluator;
import dev.monro.experiment.Host;
import dev.monro.experiment.LocalWorkers;
import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.StoringHost;
import dev.monro.job.Plan;
import dev.monro.method.Budget;
import dev.monro.method.Cluster;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.CandidateStore;
import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.RowSink;
import dev.monro.result.TableParts;
import dev.monro.settings.Wording;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.SharedLocation;
import dev.monro.storage.Location;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/**
 * What a replication on the driver is given: the executors, the journal of observations, and the
 * result folder.
 */
final class DriverHost extends StoringHost implements AutoCloseable {
  /**
   * Replications of a selection whose first stage is no larger than this keep their candidates on
   * the driver.
   */
  private static final int MOST_ON_THE_DRIVER = 100_000;

  /** What all the replications of a job share. */
  record Site(
      SessionProvider sessions,
      JavaSparkContext context,
      Plan plan,
      List<Manifest.Line> lines,
      ResultWriter writer,
      LocalWorkers workers,
      ProgressListener progress) {
    Cluster cluster() {
      return SparkCluster.of(context, plan.settings().partitions());
    }
  }

  private final Site site;
  private final BroadcastJudge<?, ?> scenario;

  private final Location scratch;
  private final Cluster cluster;

  private DoubleConsumer progress = share -> {};
  private @Nullable CandidateStore candidates;

  DriverHost(
      Site site,
      BroadcastJudge<?, ?> scenario,
      ReplicationChunk<?, ?> chunk,
      Cluster cluster,
      Deadline deadline) {
    super(
        site.writer.observations(),
        chunk,
        site.lines.get(chunk.treatment().index()),
        deadline,
        site.plan.replications() == 1 ? site.progress::say : words -> {});
    this.site = site;
    this.scenario = scenario;

    this.scratch = site.writer.scratch(treatment.index(), replication);
    this.cluster = cluster;
  }

  Host reporting(DoubleConsumer listener) {
    progress = listener;
    return this;
  }

  @Override
  public Cluster cluster() {
    return cluster;
  }

  @Override
  public Evaluator evaluator(SimulationProblem problem) {
    return site.context.isLocal()
        ? site.workers.evaluator(problem, deadline())
        : new ClusterEvaluator(
            new NodeTasks(site.context, site.progress),
            scenario.simulation(),
            requireNonNullElse(site.plan.settings().concurrency(), Integer.MAX_VALUE),
            deadline());
  }

  @Override
  public Optional<CandidateStore> candidates(Budget budget) {
    if (!keeps()
        && (treatment.replications() == 1 || treatment.effort().blocks() > MOST_ON_THE_DRIVER)) {
      candidates =
          new ClusterCandidates(
              site.context,
              scenario.simulation(),
              budget,
              new CandidateSnapshots(site.sessions, scratch, site.progress));
    }
    return Optional.ofNullable(candidates);
  }

  /**
   * Has large tables written by the executors where they can reach the folder, and otherwise by the
   * driver's cores.
   */
  @Override
  public RowSink divert(RowSink journaled) {
    return new RowSink() {
      @Override
      public void add(ResultTable table, @Nullable Object... cells) {
        journaled.add(table, cells);
      }

      @Override
      public <T> void addParts(int count, T data, Part<T> part) {
        if (count == 1) {
          part.write(data, 0, journaled);
        } else {
          writeParts(count, data, part);
        }
      }
    };
  }

  private <T> void writeParts(int count, T data, RowSink.Part<T> part) {
    scratch.delete();
    Cluster writers = site.sessions.executorsReach(scratch) ? site.cluster() : Cluster.LOCAL;
    SharedLocation folder = SharedLocation.of(site.sessions.session(), scratch);
    Manifest.Line own = line;
    int number = replication;
    try (Cluster.Shared<T> shared = writers.share(data)) {
      writers.run(
          count,
          k -> {
            try (TableParts rows = new TableParts(folder.get(), own, number, k)) {
              part.write(shared.get(), k, rows);
            }
            return true;
          });
    }
    scratch.sync();
  }

  @Override
  public void advance(double share) {
    progress.accept(share);
  }

  @Override
  public void best(SimulationProblem problem, Search<double[]> search) {
    site.progress.best(
        (Double.isNaN(search.estimate())
                ? ""
                : "about " + Wording.number(search.estimate(), 4) + " ")
            + "at "
            + problem.describe(search.solution(), 3));
  }

  @Override
  public void close() {
    if (candidates != null) {
      candidates.close();
    }
  }
}
