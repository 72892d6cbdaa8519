package dev.monro.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Writes what a simulator printed besides its answers. */
final class SimulatorLog {
  private SimulatorLog() {}

  /** Returns the file, if it printed anything. */
  static Optional<Location> write(Result result) {
    Location file = result.folder().resolve(ResultWriter.LOG);
    List<PrintWriter> opened = new ArrayList<>();
    result.forEach(
        ResultTable.OBSERVATIONS,
        row -> {
          if (row.get("log") != null) {
            if (opened.isEmpty()) {
              opened.add(open(file));
            }
            row.text("log")
                .lines()
                .forEach(
                    line ->
                        opened
                            .get(0)
                            .println(
                                Wording.printable(
                                    "["
                                        + row.text("scenario")
                                        + ", "
                                        + row.text("method")
                                        + " "
                                        + row.replication()
                                        + ", observation "
                                        + row.text("observation")
                                        + "] "
                                        + line)));
          }
        });
    opened.forEach(PrintWriter::close);
    return opened.stream().findAny().map(any -> file);
  }

  private static PrintWriter open(Location file) {
    try {
      return new PrintWriter(file.create(), false, UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
