package dev.monro.input.history;

import com.typesafe.config.ConfigFactory;
import dev.monro.input.InputFiles;
import dev.monro.input.NamedTable;
import dev.monro.input.TableEngine;
import dev.monro.input.TableOptions;
import dev.monro.settings.ConfigSection;
import dev.monro.settings.JobOutline;
import dev.monro.settings.SettingsBinder;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Writes a history, and reads it as a job would. */
final class Exports {
  private final InputFiles inputs;
  private final HistoryTable table;

  Exports(Path file, String settings, TableEngine engine) {
    ConfigSection section =
        ConfigSection.root(ConfigFactory.parseString(settings), "job", new JobOutline());
    inputs = new InputFiles(Location.of("."), Set.of(), engine);
    table =
        new HistoryTable(
            new NamedTable.InFiles(Location.of(file.toString())),
            null,
            SettingsBinder.pick(section, HistorySettings.class),
            TableOptions.AUTO,
            inputs);
  }

  /** Takes the lines of a table, with ~ between them or a line end. */
  static Exports of(Path folder, String table, @Nullable String settings) {
    return new Exports(
        Cli.write(folder.resolve("h.csv"), table.replace('~', '\n')),
        settings == null ? "" : settings,
        TableEngine.NONE);
  }

  ArrivalHistory arrivals() {
    return table.arrivals(inputs::note);
  }

  Optional<CallTimes> callTimes(@Nullable String column) {
    return table.callTimes(column, arrivals(), inputs::note);
  }

  List<String> handleColumns() {
    return table.handleColumns();
  }

  String notes() {
    return String.join("\n", inputs.takeNotes());
  }
}
