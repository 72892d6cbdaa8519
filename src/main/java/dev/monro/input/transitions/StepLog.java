package dev.monro.input.transitions;

import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.transitions.EpisodeStops.Stop;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A log with a row for each step and no next state: that is the state of the episode's next row.
 */
public final class StepLog {

  private static final String UNKNOWN = "(cut off)";
  private static final double HALF_A_DAY = 43_200;

  /** Seconds since 1970 are above this, and step numbers are not. */
  private static final double LEAST_MOMENT = 1e8;

  private final InputTable table;
  private final TransitionColumns columns;
  private final List<List<LoggedStep>> episodes;

  /** Whether the steps are numbered one by one, so that a gap is a missing row. */
  private boolean counted;

  /** A step, and the state that followed; null where the log was cut off. */
  private record Link(LoggedStep step, @Nullable String next, boolean ends) {}

  private StepLog(InputTable table, TransitionColumns columns, List<List<LoggedStep>> episodes) {
    this.table = table;
    this.columns = columns;
    this.episodes = episodes;
  }

  static TransitionRows read(
      InputTable table,
      TransitionColumns columns,
      StateBins bins,
      @Nullable EpisodeEnd given,
      RewardTiming timing,
      Consumer<String> notes) {
    List<List<LoggedStep>> episodes = LoggedEpisodes.read(table, columns, bins, timing, notes);
    StepLog log = new StepLog(table, columns, episodes);
    Function<String, Stop> stops = new EpisodeStops(episodes, columns).byEpisode(given, notes);
    log.findGaps(notes);
    List<Link> links = new ArrayList<>();
    episodes.forEach(steps -> log.link(steps, stops.apply(steps.get(0).episode()), timing, links));
    Set<String> labels =
        episodes.stream().map(steps -> steps.get(0).episode()).collect(Collectors.toSet());
    TransitionRows rows =
        new TransitionRows(
            columns,
            Grouping.of(
                labels.size(),
                labels.stream().mapToLong(Grouping::key),
                links.size(),
                columns.count() < 0),
            bins);
    addAll(links, rows);
    if (columns.episode() >= 0 || episodes.size() > 1) {
      episodes.forEach(
          steps ->
              rows.starts.merge(
                  LabelIndex.key(steps.get(0).state()), steps.get(0).count(), Double::sum));
    }
    return rows;
  }

  /** Finds whether the steps are counted one by one, though some are missing. */
  private void findGaps(Consumer<String> notes) {
    double[] gaps =
        episodes.stream()
            .flatMapToDouble(
                steps ->
                    IntStream.range(1, steps.size())
                        .mapToDouble(k -> steps.get(k).order() - steps.get(k - 1).order()))
            .toArray();
    long skips = Arrays.stream(gaps).filter(gap -> gap > 1).count();
    if (skips > 0
        && !columns.timed()
        && episodes.stream()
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
  private static void addAll(List<Link> links, TransitionRows rows) {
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
    for (int k = 0; k < links.size(); k++) {
      Link link = links.get(k);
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
                rows.grouping.group(Grouping.key(step.episode()), k)),
            share * step.count(),
            step.position());
      }
    }
  }

  private void link(List<LoggedStep> steps, Stop stop, RewardTiming timing, List<Link> links) {
    for (int k = 0; k < steps.size(); k++) {
      LoggedStep step = steps.get(k);
      boolean last = k == steps.size() - 1;
      LoggedStep after = last ? step : steps.get(k + 1);
      if (!last && columns.step() >= 0 && after.order() == step.order()) {
        throw error(
            after,
            "has the same step as "
                + table.place(step.position(), after.position())
                + ". Give each row of an episode a step of its own"
                + (columns.episode() < 0
                    ? ", and each episode a label in a column named episode."
                    : "."));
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
        if (Math.abs(step.reward()) > 0) {
          throw error(
              step,
              "has a reward in a row without an action. If each reward is for the action of the row"
                  + " before, set problem.reward-timing = arrival. If it is for ending there, give"
                  + " problem.terminal-reward.");
        }
        continue;
      }
      if (Double.isNaN(step.reward())) {
        boolean own = timing == RewardTiming.ACTION;
        throw error(
            own ? step : after,
            "has no number in column "
                + Wording.quote(table.header().get(columns.reward()))
                + ". Fill it in"
                + (k == 0 && !last && own
                    ? ", or set problem.reward-timing = arrival if each is for the action of the"
                        + " row before."
                    : "."));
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
