package dev.monro.input.transitions;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.input.DecimalMark;
import dev.monro.input.Inputs;
import dev.monro.input.ModelSettings;
import dev.monro.input.Table;
import dev.monro.settings.Entry;
import dev.monro.settings.Inline;
import dev.monro.settings.Setting;
import dev.monro.settings.Words;
import dev.monro.storage.Location;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A table with a row for each possible, or each observed, transition. */
@Entry(
    name = "table",
    doc =
        "Your own decision process: a table of state, action, next_state, probability, reward or"
            + " cost, and time.")
public record TransitionTable(
    @Setting(
            doc = "A CSV or Parquet table. Without probability, its rows are observed transitions.")
        String file,
    @Setting(value = Setting.AUTO, doc = DecimalMark.DOC) @Nullable DecimalMark decimalMark,
    @Inline Criterion criterion)
    implements ModelSettings {

  @Override
  public DecisionProblem build(Inputs inputs) {
    Location location = inputs.file("file", file);
    try (Table table =
        Table.open(
            location,
            List.of("state", "action", "next_state"),
            List.of("probability", "reward", "cost", "time"),
            decimalMark,
            inputs::note)) {
      TableProcess process =
          new Grouping(new TransitionRows(table, criterion.isLongRun(), inputs::note), inputs::note)
              .process();
      List<String> terminal =
          IntStream.range(0, process.states())
              .filter(state -> process.actions(state) == 0)
              .mapToObj(process::stateName)
              .map(Words::quote)
              .toList();
      if (!terminal.isEmpty()) {
        inputs.note(
            location
                + " has "
                + Words.count(terminal.size(), "terminal state")
                + ", where no row starts: "
                + Words.some(terminal, 20)
                + ". A typo in a label makes one too.");
      }
      return new DecisionProblem(process, criterion);
    }
  }
}
