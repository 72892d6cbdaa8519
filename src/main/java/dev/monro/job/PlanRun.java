package dev.monro.job;

import dev.monro.experiment.Deadline;
import dev.monro.host.SimulatorPool;
import dev.monro.optimize.FailureStreak;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.result.StagedTables;
import dev.monro.storage.Location;
import dev.monro.storage.ParquetSink;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Takes a plan from what a folder already holds to a whole result, on whatever does its work. */
public final class PlanRun {
  /** What a time limit leaves for writing the tables and the report. */
  private static final double PUBLISHING_SECONDS = 10;

  private PlanRun() {}

  /** What does the work: Spark, or the program that called Monro. */
  public interface Engine {
    /** Runs the replications that the folder lacks, and stores their rows. */
    void replicate(ResultWriter writer, Deadline deadline);

    /** Writes the tables over replications. */
    void aggregate(StagedTables tables);

    void say(String line);
  }

  public static Result run(
      Plan plan, Manifest manifest, Location folder, ResultWriter.Mode mode, Engine engine) {
    double limit = plan.settings().seconds();
    Deadline deadline = Deadline.in(limit - Math.min(PUBLISHING_SECONDS, limit / 3));
    try (ResultWriter writer = ResultWriter.open(folder, manifest, mode)) {
      Optional<Result> alreadyComplete = writer.alreadyComplete();
      if (alreadyComplete.isPresent()) {
        engine.say("The result is already whole.");
        return alreadyComplete.get();
      }
      try {
        engine.replicate(writer, deadline);
      } catch (FailureStreak.AlwaysFails e) {
        if (e.hasNeverSucceeded() && plan.replications() == 1) {
          writer.abandon();
        }
        throw e;
      } finally {
        SimulatorPool.retire(0);
      }
      StagedTables staging = writer.stage();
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
      engine.aggregate(staging);
      return writer.publish();
    }
  }
}
