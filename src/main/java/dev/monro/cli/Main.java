package dev.monro.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.monro.method.ReplicationFailure;
import dev.monro.result.Manifest;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The {@code monro} command, and the main class for spark-submit. */
@Command(
    name = "monro",
    description =
        "Finds good decisions for a system that can only be simulated, and says how sure it is.",
    subcommands = {
      RunCommand.class,
      CheckCommand.class,
      ListCommand.class,
      SqlCommand.class,
      ActCommand.class,
      ReportCommand.class
    },
    footer = "%nExit status: 0 done; 1 failed; 2 bad input; 3 done, but some replications failed.")
public final class Main {
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;
  static final int SOME_FAILED = 3;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = CommandLine.ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private Main() {}

  public static void main(String[] arguments) {
    int status =
        execute(
            new PrintWriter(new BufferedWriter(new OutputStreamWriter(System.out, UTF_8))),
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
            arguments);
    // A cluster manager takes any call of exit for a failure.
    if (status != 0 && !InterruptHandler.isUnderWay()) {
      System.exit(status);
    }
  }

  /** Runs a command, and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... arguments) {
    CommandLine command =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler((thrown, line, parsed) -> explain(thrown, err));
    command.getCommandSpec().version("monro " + Manifest.release());
    try {
      return command.execute(arguments);
    } catch (OutOfMemoryError e) {
      err.println(
          "monro: out of memory. Raise it: MONRO_MEMORY=8g, or --driver-memory with spark-submit.");
      return FAILED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static int explain(Exception thrown, PrintWriter err) {
    if (thrown instanceof BadInputException) {
      err.println("monro: " + thrown.getMessage());
      return BAD_INPUT;
    }
    if (thrown instanceof ReplicationFailure) {
      err.println(
          "monro: "
              + String.valueOf(thrown.getMessage())
                  .lines()
                  .map(Wording::printable)
                  .collect(Collectors.joining("\n  "))
              + "\nmonro check tries the simulator without a run.");
      return FAILED;
    }
    if (System.getenv("MONRO_LOG") != null) {
      thrown.printStackTrace(err);
    }
    if (!InterruptHandler.isUnderWay()) {
      String cause =
          requireNonNullElse(thrown.getMessage(), thrown.toString()).lines().findFirst().orElse("");
      err.println(
          "monro: failed: "
              + Wording.printable(cause)
              + "\nFinished work is kept for --resume. MONRO_LOG=warn shows the details.");
    }
    return FAILED;
  }
}
