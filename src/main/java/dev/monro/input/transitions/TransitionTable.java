package dev.monro.input.transitions;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.InputTable;
import dev.monro.input.ModelSettings;
import dev.monro.input.TableOptions;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.util.List;
import java.util.stream.IntStream;

/** A table with a row for each possible, or each observed, transition. */
@RegistryEntry(
    name = "table",
    doc =
        "Your own decision process: a table of state, action, next_state, probability, reward or"
            + " cost, and time.")
public record TransitionTable(
    @Setting(doc = "A table. Without probability, its rows are observed transitions.") String file,
    @Inline TableOptions reading,
    @Inline Criterion criterion)
    implements ModelSettings {

  @Override
  public DecisionProblem build(InputFiles inputs) {
    Location location = inputs.file("file", file);
    InputTable table =
        InputTable.open(
            location,
            List.of("state", "action", "next_state"),
            List.of("probability", "reward", "cost", "time"),
            reading,
            inputs);
    TableProcess process =
        new TableProcessBuilder(
                table,
                TransitionRows.read(
                    table, TransitionColumns.of(table, criterion.isLongRun(), inputs::note)),
                inputs::note)
            .process();
    List<String> terminal =
        IntStream.range(0, process.states())
            .filter(state -> process.actions(state) == 0)
            .mapToObj(process::stateName)
            .map(Wording::quote)
            .toList();
    if (!terminal.isEmpty()) {
      inputs.note(
          location
              + " has "
              + Wording.count(terminal.size(), "terminal state")
              + ", where no row starts: "
              + Wording.some(terminal, 20)
              + ". A typo in a label makes one too.");
    }
    return new DecisionProblem(process, criterion);
  }
}
