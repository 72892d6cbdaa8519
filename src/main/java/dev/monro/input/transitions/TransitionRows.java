package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.model.Goal;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The rows of a transition table, in columns of primitives, as they stand in the file. */
final class TransitionRows {
  private static final int MOST_ROWS = 500_000_000;

  final InputTable table;
  final LabelIndex states = new LabelIndex();
  final LabelIndex actions = new LabelIndex();
  final Goal goal;
  final boolean observed;
  final boolean timed;
  int count;
  int[] state = new int[0];
  int[] action = new int[0];
  int[] next = new int[0];
  int[] line = new int[0];
  double[] probability = new double[0];
  double[] reward = new double[0];
  double[] time = new double[0];

  TransitionRows(InputTable table, boolean longRun, Consumer<String> notes) {
    this.table = table;
    String remedy = "A table needs state, action, next_state, and reward or cost.";
    int from = table.column("state", remedy);
    int by = table.column("action", remedy);
    int to = table.column("next_state", remedy);
    if (table.find("reward") >= 0 && table.find("cost") >= 0) {
      throw table.headerError("there is a reward column and a cost column. Keep one.");
    }
    goal = table.find("cost") >= 0 ? Goal.MINIMIZE : Goal.MAXIMIZE;
    int earned = table.column(goal == Goal.MINIMIZE ? "cost" : "reward", remedy);
    int chance = table.find("probability");
    int taken = table.find("time");
    observed = chance < 0;
    timed = taken >= 0;
    List<String> unused =
        IntStream.range(0, table.header().size())
            .filter(
                i -> IntStream.of(from, by, to, earned, chance, taken).noneMatch(used -> used == i))
            .mapToObj(table.header()::get)
            .filter(name -> !name.isEmpty())
            .toList();
    for (String name : unused) {
      if (observed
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
    if (observed) {
      notes.accept(
          "The table has no probability column, so each row is taken for one observed transition.");
    }
    for (; table.next(); count++) {
      if (count == state.length) {
        grow();
      }
      state[count] = states.number(table.label(from));
      action[count] = actions.number(table.label(by));
      next[count] = states.number(table.label(to));
      line[count] = (int) table.position();
      reward[count] = table.number(earned);
      if (timed) {
        time[count] = table.nonNegative(taken);
        if (longRun && time[count] == 0 && !observed) {
          throw table.error(
              taken, "is 0, but a long-run criterion divides by time. Write a time above 0.");
        }
      }
      if (!observed) {
        probability[count] = table.nonNegative(chance);
        if (probability[count] > 1 + 1e-6) {
          throw table.error(
              chance,
              "is " + table.text(chance) + ", above 1. Write a share such as 0.25, or 25%.");
        }
      }
    }
  }

  private void grow() {
    if (count == MOST_ROWS) {
      throw table.error(
          "the limit is " + Wording.count(MOST_ROWS, "row") + ". Give the model as a class.");
    }
    int length = Math.min(MOST_ROWS, 1024 + count + count / 2);
    state = Arrays.copyOf(state, length);
    action = Arrays.copyOf(action, length);
    next = Arrays.copyOf(next, length);
    line = Arrays.copyOf(line, length);
    reward = Arrays.copyOf(reward, length);
    probability = Arrays.copyOf(probability, observed ? 0 : length);
    time = Arrays.copyOf(time, timed ? length : 0);
  }
}
