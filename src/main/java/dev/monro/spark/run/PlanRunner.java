package dev.monro.spark.run;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.LocalWorkers;
import dev.monro.job.Plan;
import dev.monro.job.PlanRun;
import dev.monro.method.Cores;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.StagedTables;
import dev.monro.settings.Wording;
import dev.monro.spark.JobScope;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.aggregate.DistributedStatistics;
import dev.monro.storage.Location;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;

/** Does a plan's work on Spark. */
public record PlanRunner(Plan plan, SessionProvider sessions, ProgressListener progress)
    implements PlanRun.Engine {
  /**
   * Runs what the folder lacks, and publishes the tables.
   *
   * @param command the command that repeats the run
   */
  public static Result run(
      Plan plan,
      Location folder,
      ResultWriter.Mode mode,
      String command,
      SessionProvider sessions,
      ProgressListener progress) {
    return PlanRun.run(
        plan,
        plan.manifest(Map.of("spark", SessionProvider.sparkVersion()), command),
        folder,
        mode,
        plan.forEach() == null
            ? new PlanRunner(plan, sessions, progress)
            : new KeyRunner(
                plan.forEach(), plan.scenarios().get(0).runsOwnCode(), sessions, progress));
  }

  @Override
  public void say(String line) {
    progress.say(line);
  }

  @Override
  public void aggregate(StagedTables tables) {
    DistributedStatistics.aggregate(
        () -> sessions.reading(tables.location(ResultTable.FINALS).dataFiles().get(0)),
        plan.lines(),
        tables);
  }

  @Override
  public void replicate(ResultWriter writer, Deadline deadline) {
    if (sessions.isPinnedLocally()) {
      progress.say(
          "The executors cannot see the log, so the job runs on this machine. Put it on storage"
              + " that they share.");
    }
    try (JobScope ignored = new JobScope(sessions.session())) {
      SparkContext context = sessions.session().sparkContext();
      Cores.within(
          context.isLocal() ? context.defaultParallelism() : Cores.count(),
          () -> schedule(writer, deadline));
    }
  }

  private boolean schedule(ResultWriter writer, Deadline deadline) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(sessions.session().sparkContext());
    List<BitSet> finished = writer.finished();
    long stored = finished.stream().mapToLong(BitSet::cardinality).sum();
    if (stored > 0) {
      progress.say(
          "Resuming: "
              + Wording.number((double) stored)
              + " of "
              + Wording.count(plan.replications(), "replication")
              + " are stored.");
    }
    List<PendingReplications<?, ?>> remaining =
        plan.scenarios().stream()
            .flatMap(
                scenario -> PendingReplications.remaining(scenario, finished, context).stream())
            .toList();
    awaitExecutors(context, progress);
    try (ResultCollector collector =
        new ResultCollector(remaining, plan.replications(), writer, progress)) {
      Map<Boolean, List<PendingReplications<?, ?>>> onDriver =
          ParallelismChooser.place(
              remaining, plan.settings().parallelism(), context.defaultParallelism(), progress);
      Scheduler.run(
          requireNonNull(onDriver.get(false)),
          new ExecutorPlacement(context, plan.settings().partitions(), collector.id()),
          collector);
      DriverHost.Site site =
          new DriverHost.Site(
              sessions,
              context,
              plan,
              plan.lines(),
              writer,
              new LocalWorkers(
                  (int)
                      Math.min(
                          context.defaultParallelism(),
                          plan.settings().concurrency() == null
                              ? Long.MAX_VALUE
                              : plan.settings().concurrency() * plan.replications()),
                  false),
              progress);
      Scheduler.run(
          requireNonNull(onDriver.get(true)),
          new DriverPlacement(site, collector, deadline, plan.replications() - stored),
          collector);
    }
    return true;
  }

  /**
   * The choice of level needs the number of cores, which a cluster reports only as its executors
   * register.
   */
  private static void awaitExecutors(JavaSparkContext context, ProgressListener progress) {
    if (!context.isLocal()) {
      progress.say("Waiting for executors from " + context.master() + ".");
      context.parallelize(List.of(0), 1).count();
    }
  }
}
