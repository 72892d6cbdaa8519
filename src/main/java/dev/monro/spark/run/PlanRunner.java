package dev.monro.spark.run;

import static java.util.Objects.requireNonNull;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.LocalWorkers;
import dev.monro.host.SimulatorPool;
import dev.monro.job.Plan;
import dev.monro.job.Scenario;
import dev.monro.method.Cores;
import dev.monro.optimize.FailureStreak;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.StagedTables;
import dev.monro.settings.Wording;
import dev.monro.spark.JobScope;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.aggregate.AggregateWriter;
import dev.monro.storage.Location;
import dev.monro.storage.ParquetSink;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Runs a plan on Spark, from what a folder already holds to a whole result. */
public final class PlanRunner {
  /** What a time limit leaves for writing the tables and the report. */
  private static final double PUBLISHING_SECONDS = 10;

  private PlanRunner() {}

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
    double limit = plan.settings().seconds();
    Deadline deadline = Deadline.in(limit - Math.min(PUBLISHING_SECONDS, limit / 3));
    try (ResultWriter writer =
        ResultWriter.open(folder, plan.manifest(SessionProvider.versions(), command), mode)) {
      Optional<Result> alreadyComplete = writer.alreadyComplete();
      if (alreadyComplete.isPresent()) {
        progress.say("The result is already whole.");
        return alreadyComplete.get();
      }
      if (sessions.isPinnedLocally()) {
        progress.say(
            "The executors cannot see the log, so the job runs on this machine. Put it on storage"
                + " that they share.");
      }
      try (JobScope ignored = new JobScope(sessions.session())) {
        SparkContext context = sessions.session().sparkContext();
        Cores.within(
            context.isLocal() ? context.defaultParallelism() : Cores.count(),
            () -> replicate(plan, writer, sessions, deadline, progress));
      } catch (FailureStreak.AlwaysFails e) {
        if (e.hasNeverSucceeded() && plan.replications() == 1) {
          writer.abandon();
        }
        throw e;
      } finally {
        SimulatorPool.retire(0);
      }
      StagedTables staging = writer.stage();
      writeScenarios(plan, staging);
      AggregateWriter.write(
          () -> sessions.reading(staging.location(ResultTable.FINALS).dataFiles().get(0)),
          plan.lines(),
          staging);
      return writer.publish();
    }
  }

  private static void writeScenarios(Plan plan, StagedTables staging) {
    try (ParquetSink sink = staging.sink(ResultTable.SCENARIOS)) {
      for (Scenario<?, ?> scenario : plan.scenarios()) {
        scenario
            .swept()
            .forEach(
                value ->
                    sink.write(
                        new @Nullable Object[] {
                          scenario.label(), value.key(), value.text(), value.number()
                        }));
      }
    }
  }

  private static boolean replicate(
      Plan plan,
      ResultWriter writer,
      SessionProvider sessions,
      Deadline deadline,
      ProgressListener progress) {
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
              new LocalWorkers(context.defaultParallelism(), false),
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
