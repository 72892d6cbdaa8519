package dev.monro.api;

import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.report.Report;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.spark.ResultDataFrames;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.run.PlanRunner;
import dev.monro.spark.run.ProgressListener;
import dev.monro.spark.tables.SparkTables;
import dev.monro.storage.Location;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * A whole experiment on the caller's Spark session, with its tables as Datasets. The session's
 * executors must have Monro's jar and be able to read the folder. Bad input throws {@link
 * IllegalArgumentException}.
 */
public final class Results {
  private final SparkSession session;
  private final Result result;

  private Results(SparkSession session, Result result) {
    this.session = session;
    this.result = result;
  }

  /**
   * Runs a job file, or what the folder lacks of it.
   *
   * @param settings {@code KEY=VALUE}, as after {@code --set}
   */
  public static Results run(
      SparkSession session, String jobFile, String folder, String... settings) {
    return run(session, jobFile, Map.of(), folder, settings);
  }

  /**
   * The same, with some tables that the job names as {@code table:NAME}. Any other such name is
   * looked up in the session's catalog.
   */
  public static Results run(
      SparkSession session,
      String jobFile,
      Map<String, Dataset<Row>> tables,
      String folder,
      String... settings) {
    return run(
        session,
        Planner.load(
            locate(session, jobFile),
            List.of(settings),
            List.of(),
            new SparkTables(SessionProvider.of(session), tables)),
        folder,
        ResultWriter.Mode.RESUME);
  }

  /**
   * Runs a job on a simulation, into a new folder.
   *
   * @param job the text of a job file without its {@code problem} section
   */
  public static Results optimize(
      SparkSession session,
      Simulation model,
      Goal goal,
      List<Parameter> parameters,
      String job,
      String folder) {
    if (parameters.isEmpty()) {
      throw new IllegalArgumentException("there are no parameters; give at least one");
    }
    return run(
        session,
        Planner.parse(job, new SimulationProblem(model, List.copyOf(parameters), goal)),
        folder,
        ResultWriter.Mode.NEW);
  }

  private static Results run(
      SparkSession session, Plan plan, String folder, ResultWriter.Mode mode) {
    Result result =
        PlanRunner.run(
            plan,
            locate(session, folder),
            mode,
            "",
            SessionProvider.of(session),
            ProgressListener.SILENT);
    Report.write(result);
    session.catalog().refreshByPath(result.folder().url());
    return new Results(session, result);
  }

  private static Location locate(SparkSession session, String name) {
    return SessionProvider.of(session).locate(name);
  }

  /** Opens a stored result. */
  public static Results open(SparkSession session, String folder) {
    return new Results(session, Result.open(locate(session, folder)));
  }

  /** Returns a table, such as {@code finals} or {@code decisions}. */
  public Dataset<Row> table(String name) {
    ResultTable table =
        Arrays.stream(ResultTable.values())
            .filter(known -> known.label().equals(name))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        Wording.quote(name)
                            + " is not a table. "
                            + Wording.suggestion(name, ResultTable.labels())));
    return ResultDataFrames.read(session, result, table);
  }
}
