package dev.monro.cli;

import static java.util.Objects.requireNonNullElse;

import dev.monro.job.Plan;
import dev.monro.report.Report;
import dev.monro.result.Result;
import dev.monro.result.ResultWriter;
import dev.monro.settings.BadInputException;
import dev.monro.spark.SessionProvider;
import dev.monro.spark.run.PlanRunner;
import dev.monro.storage.Location;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "run",
    description = "Run a job, and write its Parquet tables and report.",
    sortOptions = false)
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class RunCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The result folder; results/JOB by default.")
  @Nullable String out;

  @Mixin JobOptions job;

  @Option(
      names = "--master",
      paramLabel = "URL",
      description = "The Spark master; all local cores by default.")
  @Nullable String master;

  @Option(
      names = "--resume",
      description = "Go on with an unfinished run, or add replications or budget to a whole one.")
  boolean resume;

  @Option(
      names = "--overwrite",
      description = "Replace the folder's result, once the new one is whole.")
  boolean overwrite;

  @Option(
      names = "--verbose",
      description = "Also say how the work is spread, and add notes on method.")
  boolean verbose;

  @Override
  public Integer call() {
    if (resume && overwrite) {
      throw new BadInputException(
          "--resume keeps a result and --overwrite replaces it. Give one of them.");
    }
    if (out != null && out.isBlank()) {
      throw new BadInputException("--out is empty. Name a folder.");
    }
    job.useJars();
    try (SessionProvider sessions = SessionProvider.start(master, job.jars)) {
      return run(sessions);
    }
  }

  private int run(SessionProvider sessions) {
    boolean deployed = sessions.isDeployedOnCluster();
    if (deployed) {
      refuseVanishingFolder(
          sessions.locate(requireNonNullElse(out, "results")), sessions.hasPrivateDisk());
      // YARN waits only 100 seconds for a session, and reading the inputs may take longer.
      sessions.session();
    }
    Plan plan = job.load(sessions);
    Location folder = sessions.locate(out != null ? out : "results/" + plan.name());
    ResultWriter.Mode mode =
        resume
            ? ResultWriter.Mode.RESUME
            : overwrite ? ResultWriter.Mode.OVERWRITE : ResultWriter.Mode.NEW;
    ProgressBar progress =
        new ProgressBar(spec.commandLine().getErr(), Boolean.getBoolean("monro.terminal"), verbose);
    plan.remarks().forEach(progress::say);
    if (plan.scenarios().get(0).runsOwnCode()) {
      plan.describeObservations().ifPresent(progress::say);
    }
    Result result;
    try (progress;
        InterruptHandler ignored =
            new InterruptHandler(
                () ->
                    progress.say(
                        "Stopped. Finished work is stored. To go on:\n  "
                            + command()
                            + " --resume"))) {
      result = PlanRunner.run(plan, folder, mode, command(), sessions, progress);
    }
    // Spark takes a moment to stop, and nothing below needs it.
    new Thread(sessions::close).start();
    PrintWriter printer = spec.commandLine().getOut();
    boolean failures = RunSummary.print(result, printer);
    printer.flush();
    Report.Written report = Report.write(result);
    RunSummary.print(result, report, verbose, printer);
    printer.flush();
    // A cluster manager would take any other status for a crash, and run the job again.
    return (failures || report.keysFailed()) && !deployed ? Main.SOME_FAILED : 0;
  }

  private void refuseVanishingFolder(Location folder, boolean privateDisk) {
    boolean inContainer = (folder.url() + "/").startsWith(Location.of("").url() + "/");
    if (folder.isLocal()
        && (inContainer || (privateDisk && !String.valueOf(out).startsWith("file:")))) {
      throw new BadInputException(
          "In cluster deploy mode, "
              + folder
              + " is on the disk of the driver's container, and would vanish with it. Give --out a"
              + " folder on shared storage, such as hdfs:///results or"
              + " file:///mnt/shared/results.");
    }
  }

  /**
   * Returns this command as a shell would take it, without the flags that depend on what the folder
   * holds.
   */
  private String command() {
    return spec.commandLine().getParent().getParseResult().originalArgs().stream()
        .filter(word -> !word.equals("--resume") && !word.equals("--overwrite"))
        .map(RunCommand::quoted)
        .collect(
            Collectors.joining(
                " ", quoted(System.getProperty("monro.launcher", "monro")) + " ", ""));
  }

  private static String quoted(String word) {
    return word.matches("[\\w./:=,@%+-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
  }
}
