package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableRow;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Reads a log without next states into episodes, each with its steps in order and each step with
 * its own reward.
 */
final class LoggedEpisodes {
  private static final int MOST_ROWS = 20_000_000;
  private static final Comparator<LoggedStep> BY_STEP =
      Comparator.comparingDouble(LoggedStep::order);

  private LoggedEpisodes() {}

  static List<List<LoggedStep>> read(
      InputTable table,
      TransitionColumns columns,
      StateBins bins,
      RewardTiming timing,
      Consumer<String> notes) {
    Map<String, List<LoggedStep>> labelled = new LinkedHashMap<>();
    for (List<LoggedStep> segment : table.scan(row -> read(row, columns, bins))) {
      segment.forEach(
          step -> labelled.computeIfAbsent(step.episode(), fresh -> new ArrayList<>()).add(step));
    }
    // Steps that start again with each episode cannot order a log that has no labels.
    boolean stepped =
        columns.step() >= 0
            && (columns.episode() >= 0
                || labelled.values().stream().allMatch(LoggedEpisodes::haveOwnSteps));
    if (!stepped && !table.isOrdered()) {
      throw table.headerError(
          "the rows of several files have no order, and there is no next_state. Name the column"
              + " that orders an episode in problem.columns.step"
              + (columns.episode() < 0 ? ", and the episodes in problem.columns.episode." : "."));
    }
    if (columns.episode() < 0) {
      notes.accept(
          "No column gives the next state or the episode, so each row is taken to lead to the next "
              + (stepped ? "step" : "in the file")
              + (columns.done() < 0 && columns.truncated() < 0
                  ? ", in one long run."
                  : ", until a flag stops the episode.")
              + " If it does not, name those columns in problem.columns.");
    } else if (!stepped) {
      notes.accept(
          "Each episode's rows are taken in the order of the file, the earliest first. If they are"
              + " not, name a column that orders them in problem.columns.step.");
    }
    if (stepped) {
      labelled.values().forEach(steps -> steps.sort(BY_STEP));
    }
    List<List<LoggedStep>> episodes = new ArrayList<>(labelled.values());
    if (columns.episode() < 0 || timing == RewardTiming.ARRIVAL) {
      episodes = cutAtFlags(episodes);
    }
    for (List<LoggedStep> steps : episodes) {
      steps.sort(BY_STEP);
      for (int k = 0; timing == RewardTiming.ARRIVAL && k < steps.size(); k++) {
        steps.set(
            k,
            k + 1 < steps.size()
                ? steps.get(k).paidBy(steps.get(k + 1))
                : steps.get(k).withoutAction());
      }
    }
    return episodes;
  }

  private static boolean haveOwnSteps(List<LoggedStep> steps) {
    double[] sorted = steps.stream().mapToDouble(LoggedStep::order).sorted().toArray();
    return IntStream.range(1, sorted.length).allMatch(k -> sorted[k] > sorted[k - 1]);
  }

  /** Episodes that have no label are numbered from 1. */
  private static List<List<LoggedStep>> cutAtFlags(List<List<LoggedStep>> runs) {
    List<List<LoggedStep>> episodes = new ArrayList<>();
    for (List<LoggedStep> run : runs) {
      for (int from = 0, to = 1; to <= run.size(); to++) {
        if (to == run.size() || run.get(to - 1).stops()) {
          List<LoggedStep> steps = run.subList(from, to);
          String number = Integer.toString(episodes.size() + 1);
          steps.replaceAll(step -> step.episode().isEmpty() ? step.in(number) : step);
          episodes.add(new ArrayList<>(steps));
          from = to;
        }
      }
    }
    return episodes;
  }

  private static List<LoggedStep> read(TableRow row, TransitionColumns columns, StateBins bins) {
    List<LoggedStep> steps = new ArrayList<>();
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
          new LoggedStep(
              columns.episode() < 0 ? "" : once.apply(LabelIndex.key(row.label(columns.episode()))),
              columns.step() < 0 ? 0 : row.moment(columns.step()),
              columns.hasTimeOfDay(row),
              once.apply(bins.label(row, columns.state())),
              once.apply(row.text(columns.action())),
              row.isEmpty(columns.reward()) || row.text(columns.reward()).equalsIgnoreCase("nan")
                  ? Double.NaN
                  : row.number(columns.reward()),
              acts ? columns.time(row) : 1,
              acts ? columns.weight(row) : 0,
              columns.ends(row),
              columns.isTruncated(row),
              row.position()));
    }
    return steps;
  }
}
