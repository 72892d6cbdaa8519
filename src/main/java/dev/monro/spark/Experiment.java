package dev.monro.spark;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.job.Plan;
import dev.monro.result.Result;
import dev.monro.result.ResultWriter;
import dev.monro.result.Staging;
import dev.monro.settings.Words;
import dev.monro.storage.Location;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Runs a plan on Spark, from what a folder already holds to a whole result. */
public final class Experiment {
  private Experiment() {}

  public static String version() {
    return requireNonNullElse(
        Experiment.class.getPackage().getImplementationVersion(), "unpackaged");
  }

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
      Sessions sessions,
      Progress progress) {
    try (ResultWriter writer =
        ResultWriter.open(folder, plan.manifest(Sessions.versions(), command), mode)) {
      Optional<Result> sufficient = writer.sufficient();
      if (sufficient.isPresent()) {
        progress.say("The result is already whole.");
        return sufficient.get();
      }
      replicate(plan, writer, sessions.session(), progress);
      Staging staging = writer.stage();
      new Aggregates(sessions.reading(folder), plan.lines(), staging).write();
      return writer.publish();
    }
  }

  private static void replicate(
      Plan plan, ResultWriter writer, SparkSession session, Progress progress) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(session.sparkContext());
    List<BitSet> finished = writer.finished();
    long stored = finished.stream().mapToLong(BitSet::cardinality).sum();
    if (stored > 0) {
      progress.say(
          "Resuming: "
              + Words.number((double) stored)
              + " of "
              + Words.count(plan.replications(), "replication")
              + " are stored.");
    }
    List<Backlog<?, ?>> backlogs =
        plan.scenarios().stream()
            .flatMap(scenario -> SharedStudy.backlogs(scenario, finished, context).stream())
            .toList();
    awaitExecutors(context, progress);
    Level level = new Level(plan.settings().parallelism(), context.defaultParallelism(), backlogs);
    Map<Boolean, List<Backlog<?, ?>>> bySamples =
        backlogs.stream().collect(Collectors.partitioningBy(level::spreadsSamples));
    level.explanation().forEach(progress::say);
    Integer partitions = plan.settings().partitions();
    try (Ledger ledger = new Ledger(backlogs, plan.replications(), writer.journal(), progress)) {
      new Dispatcher(context, partitions, ledger, requireNonNull(bySamples.get(false))).run();
      for (Backlog<?, ?> backlog : requireNonNull(bySamples.get(true))) {
        new Lockstep<>(session, partitions, ledger, backlog).run();
      }
    }
  }

  /**
   * The choice of level needs the number of cores, which a cluster reports only as its executors
   * register.
   */
  private static void awaitExecutors(JavaSparkContext context, Progress progress) {
    if (!context.isLocal()) {
      progress.say("Waiting for executors from " + context.master() + ".");
      context.parallelize(List.of(0), 1).count();
    }
  }
}
