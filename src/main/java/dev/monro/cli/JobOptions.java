package dev.monro.cli;

import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.tables.SparkTables;
import dev.monro.storage.Location;
import picocli.CommandLine.Parameters;

/** The arguments that say which job is meant. */
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class JobOptions extends ModelOptions {
  @Parameters(index = "0", paramLabel = "JOB", description = "The job file.")
  String file;

  Plan load(SessionProvider sessions) {
    return Planner.load(
        sessions.locate(file),
        settings,
        jars.stream().map(Location::of).toList(),
        new SparkTables(sessions));
  }
}
