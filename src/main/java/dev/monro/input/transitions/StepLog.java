package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableRow;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A log with a row for each step and no next state: that is the state of the episode's next row.
 */
public final class StepLog {
  private static final int MOST_ROWS = 20_000_000;
  private final InputTable table;
  private final TransitionColumns columns;
  private final TransitionRows rows;
  private final Map<String, List<Step>> episodes = new LinkedHashMap<>();

  /** What the last row of an episode means, where no column says. */
  public enum EpisodeEnd {
    TERMINATED,
    TRUNCATED
  }

  /** One row. Without an action it only gives the state in which its episode stopped. */
  private record Step(
      String episode,
      double order,
      String state,
      String action,
      double reward,
      double time,
      double count,
      boolean ends,
      boolean truncated,
      long position)
      implements Serializable {
    List<String> pair() {
      return List.of(state, action);
    }
  }

  private StepLog(InputTable table, TransitionColumns columns) {
    this.table = table;
    this.columns = columns;
    this.rows = new TransitionRows(columns);
  }

  static TransitionRows read(
      InputTable table,
      TransitionColumns columns,
      @Nullable EpisodeEnd given,
      Consumer<String> notes) {
    if (columns.step() < 0 && !table.isOrdered()) {
      throw table.headerError(
          "the rows of several files have no order, and there is no next_state. Name the column"
              + " that orders an episode in problem.columns.step.");
    }
    StepLog log = new StepLog(table, columns);
    for (List<Step> segment : table.scan(row -> read(row, columns))) {
      segment.forEach(
          step -> log.episodes.computeIfAbsent(step.episode, fresh -> new ArrayList<>()).add(step));
    }
    log.episodes.values().forEach(steps -> steps.sort(Comparator.comparingDouble(Step::order)));
    boolean terminated =
        given != null
            ? given == EpisodeEnd.TERMINATED
            : columns.done() < 0
                && !columns.longRun()
                && (columns.truncated() >= 0 || log.seemToEnd());
    if (given == null && columns.done() < 0 && columns.truncated() < 0) {
      notes.accept(
          terminated
              ? "No column says how an episode stops, and the process is taken to end there. If the"
                  + " log was only cut off, set problem.episode-end = truncated."
              : "No column says how an episode stops, and the log is taken to be cut off there. If"
                  + " the process ends, set problem.episode-end = terminated.");
    }
    log.episodes.values().forEach(steps -> log.link(steps, terminated));
    return log.rows;
  }

  private static List<Step> read(TableRow row, TransitionColumns columns) {
    List<Step> steps = new ArrayList<>();
    Map<String, String> shared = new HashMap<>();
    UnaryOperator<String> once = label -> shared.computeIfAbsent(label, UnaryOperator.identity());
    while (row.next()) {
      if (steps.size() == MOST_ROWS) {
        throw row.error(
            "a log without next_state may have "
                + Wording.count(MOST_ROWS, "row")
                + ". Add that column.");
      }
      boolean acts = !row.isEmpty(columns.action());
      steps.add(
          new Step(
              once.apply(LabelIndex.key(row.label(columns.episode()))),
              columns.step() < 0 ? 0 : row.moment(columns.step()),
              once.apply(row.label(columns.state())),
              once.apply(row.text(columns.action())),
              !acts && row.isEmpty(columns.reward()) ? 0 : row.number(columns.reward()),
              acts ? columns.time(row) : 1,
              acts ? columns.weight(row) : 0,
              columns.ends(row),
              columns.truncated() >= 0 && row.flag(columns.truncated()),
              row.position()));
    }
    return steps;
  }

  /**
   * Episodes that end by themselves differ in length, or stop with steps that no episode survives.
   */
  private boolean seemToEnd() {
    Set<List<String>> survived =
        episodes.values().stream()
            .flatMap(steps -> steps.stream().limit(steps.size() - 1L))
            .map(Step::pair)
            .collect(Collectors.toSet());
    Set<String> left = survived.stream().map(pair -> pair.get(0)).collect(Collectors.toSet());
    long fatal =
        episodes.values().stream()
            .map(steps -> steps.get(steps.size() - 1))
            .filter(
                last ->
                    last.action.isEmpty()
                        ? !left.contains(last.state)
                        : !survived.contains(last.pair()))
            .count();
    long lengths = episodes.values().stream().mapToInt(List::size).distinct().count();
    return 2 * fatal > episodes.size() || lengths > 2;
  }

  private void link(List<Step> steps, boolean terminated) {
    for (int k = 0; k < steps.size(); k++) {
      Step step = steps.get(k);
      boolean last = k == steps.size() - 1;
      Step after = last ? step : steps.get(k + 1);
      if (!last && columns.step() >= 0 && after.order == step.order) {
        throw error(
            after,
            "has the same step as "
                + table.place(step.position, after.position)
                + ". Give each row of an episode a step of its own.");
      }
      if (step.action.isEmpty()) {
        if (!last) {
          throw error(step, "goes on after a row without an action. Fill it in.");
        }
        if (step.reward != 0) {
          throw error(
              step,
              "has a reward in a row without an action. A row's reward is that of its own action:"
                  + " move each up a row, or give problem.terminal-reward.");
        }
        continue;
      }
      boolean closing = last || after.action.isEmpty();
      boolean ends =
          step.ends
              || (closing && (after.ends || (terminated && !step.truncated && !after.truncated)));
      // Where the log was cut off, what followed is unknown.
      if (ends || (closing ? !last : !step.truncated)) {
        int state = rows.states.number(step.state);
        rows.add(
            new TransitionRows.Transition(
                state,
                rows.actions.number(step.action),
                rows.states.number(ends && !closing ? step.state : after.state),
                step.reward,
                step.time,
                ends,
                TransitionRows.groupOf(step.episode)),
            step.count,
            step.position);
      }
    }
  }

  private BadInputException error(Step step, String complaint) {
    return new BadInputException(
        table.place(step.position) + ": episode " + Wording.quote(step.episode) + " " + complaint);
  }
}
