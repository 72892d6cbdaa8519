package dev.monro.cli;

import dev.monro.report.Report;
import dev.monro.result.Result;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "report", description = "Write a result's page again from its Parquet tables.")
@SuppressWarnings("NullAway.Init") // Picocli fills the fields.
final class ReportCommand implements Callable<Integer> {
  @CommandLine.Spec CommandLine.Model.CommandSpec spec;

  @Parameters(paramLabel = "DIR", description = "The result folder.")
  String folder;

  @Override
  public Integer call() {
    spec.commandLine()
        .getOut()
        .println(
            "Report: "
                + Wording.printable(
                    Report.write(Result.open(Location.of(folder))).page().toString()));
    return 0;
  }
}
