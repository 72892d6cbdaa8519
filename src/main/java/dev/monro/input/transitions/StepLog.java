package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableRow;
import dev.monro.input.transitions.EpisodeStops.Stop;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A log with a row for each step and no next state: that is the state of the episode's next row.
 */
public final class StepLog {
  private static final int MOST_ROWS = 20_000_000;
  private static final String UNKNOWN = "(cut off)";
  private static final double HALF_A_DAY = 43_200;

  /** Seconds since 1970 are above this, and step numbers are not. */
  private static final double LEAST_MOMENT = 1e8;

  private final InputTable table;
  private final TransitionColumns columns;
  private final TransitionRows rows;
  private final Map<String, List<LoggedStep>> episodes = new LinkedHashMap<>();

  /** Whether the steps are numbered one by one, so that a gap is a missing row. */
  private boolean counted;

  /** A step, and the state that followed; null where the log was cut off. */
  private record Link(LoggedStep step, @Nullable String next, boolean ends) {}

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
    for (List<LoggedStep> segment : table.scan(row -> read(row, columns))) {
      segment.forEach(
          step ->
              log.episodes.computeIfAbsent(step.episode(), fresh -> new ArrayList<>()).add(step));
    }
    log.episodes
        .values()
        .forEach(steps -> steps.sort(Comparator.comparingDouble(LoggedStep::order)));
    Function<String, Stop> stops =
        new EpisodeStops(log.episodes.values(), columns).byEpisode(given, notes);
    log.checkTheOrder(notes);
    List<Link> links = new ArrayList<>();
    log.episodes.forEach((episode, steps) -> log.link(steps, stops.apply(episode), links));
    log.addAll(links);
    return log.rows;
  }

  private static List<LoggedStep> read(TableRow row, TransitionColumns columns) {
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
              once.apply(LabelIndex.key(row.label(columns.episode()))),
              columns.step() < 0 ? 0 : row.moment(columns.step()),
              columns.step() >= 0
                  && row.text(columns.step()).indexOf(':') >= 0
                  && row.text(columns.step()).indexOf(':') <= 2,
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

  /** Says how the rows were put in order, and finds whether their steps are counted one by one. */
  private void checkTheOrder(Consumer<String> notes) {
    if (columns.step() < 0) {
      notes.accept(
          "Each episode's rows are taken in the order of the file, the earliest first. If they are"
              + " not, name a column that orders them in problem.columns.step.");
      return;
    }
    double[] gaps =
        episodes.values().stream()
            .flatMapToDouble(
                steps ->
                    IntStream.range(1, steps.size())
                        .mapToDouble(k -> steps.get(k).order() - steps.get(k - 1).order()))
            .toArray();
    long skips = Arrays.stream(gaps).filter(gap -> gap > 1).count();
    if (skips > 0
        && !columns.timed()
        && episodes.values().stream()
            .flatMap(List::stream)
            .allMatch(
                step ->
                    !step.timeOfDay()
                        && step.order() == Math.rint(step.order())
                        && step.order() < LEAST_MOMENT)) {
      counted = 2 * skips < gaps.length;
      notes.accept(
          "The steps skip a number in "
              + Wording.count(skips, "place")
              + (counted
                  ? ". Rows are taken to be missing there, so the steps on either side are not"
                      + " joined."
                  : ". Each row is still taken to lead straight to the next. If rows are missing,"
                      + " add a next_state column."));
    }
  }

  /**
   * Adds the steps whose outcome is known. A step that was cut off is known only not to have ended,
   * so its pair's endings lose the same share of their weight as its other steps do; otherwise
   * ending would look too likely. If it has no other steps, it leads to a state of which nothing is
   * known.
   */
  private void addAll(List<Link> links) {
    Map<List<String>, double[]> survivals = new HashMap<>();
    links.stream()
        .filter(link -> !link.ends)
        .forEach(
            link ->
                survivals
                        .computeIfAbsent(link.step.pair(), pair -> new double[2])[
                        link.next == null ? 1 : 0] +=
                    link.step.count());
    Set<List<String>> ending =
        links.stream().filter(Link::ends).map(link -> link.step.pair()).collect(Collectors.toSet());
    for (Link link : links) {
      LoggedStep step = link.step;
      double[] own = survivals.get(step.pair());
      double share = link.ends && own != null && own[0] > 0 ? own[0] / (own[0] + own[1]) : 1;
      String next =
          link.next == null && own != null && own[0] == 0 && ending.contains(step.pair())
              ? UNKNOWN
              : link.next;
      if (next != null) {
        int state = rows.states.number(step.state());
        rows.add(
            new TransitionRows.Transition(
                state,
                rows.actions.number(step.action()),
                rows.states.number(next),
                step.reward(),
                step.time(),
                link.ends,
                TransitionRows.groupOf(step.episode())),
            share * step.count(),
            step.position());
      }
    }
  }

  private void link(List<LoggedStep> steps, Stop stop, List<Link> links) {
    for (int k = 0; k < steps.size(); k++) {
      LoggedStep step = steps.get(k);
      boolean last = k == steps.size() - 1;
      LoggedStep after = last ? step : steps.get(k + 1);
      if (!last && columns.step() >= 0 && after.order() == step.order()) {
        throw error(
            after,
            "has the same step as "
                + table.place(step.position(), after.position())
                + ". Give each row of an episode a step of its own.");
      }
      if (step.timeOfDay() && after.order() - step.order() > HALF_A_DAY) {
        throw error(
            after,
            "may run past midnight, so times of day cannot order it. Add the dates, or a column of"
                + " step numbers.");
      }
      if (step.action().isEmpty()) {
        if (!last) {
          throw error(step, "goes on after a row without an action. Fill it in.");
        }
        if (step.reward() != 0) {
          throw error(
              step,
              "has a reward in a row without an action. A row's reward is that of its own action:"
                  + " move each up a row, or give problem.terminal-reward.");
        }
        continue;
      }
      if (last && stop == Stop.EITHER) {
        continue;
      }
      boolean closing = last || after.action().isEmpty();
      boolean ends =
          step.ends()
              || (closing
                  && (after.ends()
                      || (stop == Stop.ENDED && !step.truncated() && !after.truncated())));
      boolean known =
          ends
              || ((closing ? !last : !step.truncated())
                  && !(counted && after.order() > step.order() + 1));
      links.add(
          new Link(step, !known ? null : ends && !closing ? step.state() : after.state(), ends));
    }
  }

  private BadInputException error(LoggedStep step, String complaint) {
    return table.error(
        step.position(), "episode " + Wording.quote(step.episode()) + " " + complaint);
  }
}
