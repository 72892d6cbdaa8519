package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.model.Goal;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Where a transition table has its columns; -1 for one that it lacks. */
record TransitionColumns(
    int state,
    int action,
    int next,
    int reward,
    int probability,
    int time,
    Goal goal,
    boolean longRun)
    implements Serializable {
  static TransitionColumns of(InputTable table, boolean longRun, Consumer<String> notes) {
    String remedy = "A table needs state, action, next_state, and reward or cost.";
    int state = table.column("state", remedy);
    int action = table.column("action", remedy);
    int next = table.column("next_state", remedy);
    if (table.find("reward") >= 0 && table.find("cost") >= 0) {
      throw table.headerError("there is a reward column and a cost column. Keep one.");
    }
    Goal goal = table.find("cost") >= 0 ? Goal.MINIMIZE : Goal.MAXIMIZE;
    TransitionColumns columns =
        new TransitionColumns(
            state,
            action,
            next,
            table.column(goal == Goal.MINIMIZE ? "cost" : "reward", remedy),
            table.find("probability"),
            table.find("time"),
            goal,
            longRun);
    List<String> unused =
        IntStream.range(0, table.header().size())
            .filter(i -> columns.used().noneMatch(used -> used == i))
            .mapToObj(table.header()::get)
            .filter(name -> !name.isEmpty())
            .toList();
    for (String name : unused) {
      if (columns.observed()
          && InputTable.fold(name)
              .matches("p|pr|pij|porb.*|counts?|.*(prob|chance|likelihood|weight|freq).*")) {
        throw table.headerError(
            "column "
                + Wording.quote(name)
                + " would be ignored, and each row taken for one observation. Name it probability,"
                + " or remove it.");
      }
    }
    if (!unused.isEmpty()) {
      notes.accept("The table's other columns are not used: " + Wording.some(unused, 10) + ".");
    }
    if (columns.observed()) {
      notes.accept(
          "The table has no probability column, so each row is taken for one observed transition.");
    }
    table.select(columns.used());
    return columns;
  }

  private IntStream used() {
    return IntStream.of(state, action, next, reward, probability, time);
  }

  boolean observed() {
    return probability < 0;
  }

  boolean timed() {
    return time >= 0;
  }
}
