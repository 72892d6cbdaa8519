package dev.monro.input.transitions;

import dev.monro.settings.Wording;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides whether the episodes of a log without next states ended or were cut off. */
final class EpisodeStops {
  private final Collection<List<LoggedStep>> episodes;
  private final TransitionColumns columns;

  /** How an episode is taken to stop. */
  enum Stop {
    ENDED,
    CUT_OFF,
    /** Its last step may have ended it or not, so that step is evidence of neither. */
    EITHER
  }

  /** Takes each episode's steps in their order. */
  EpisodeStops(Collection<List<LoggedStep>> episodes, TransitionColumns columns) {
    this.episodes = episodes;
    this.columns = columns;
  }

  /** Returns how each episode stops, where its own rows do not say. */
  Function<String, Stop> byEpisode(@Nullable EpisodeEnd given, Consumer<String> notes) {
    if (given == null && columns.episode() < 0) {
      return episode -> Stop.CUT_OFF;
    }
    if (given == null && columns.done() < 0 && columns.truncated() < 0) {
      return guess(
          taken ->
              notes.accept(
                  "No column says how an episode stops, and "
                      + taken
                      + " A column named done would say it of each."));
    }
    boolean ends =
        given != null ? given == EpisodeEnd.TERMINATED : columns.done() < 0 && !columns.longRun();
    return episode -> ends ? Stop.ENDED : Stop.CUT_OFF;
  }

  private Function<String, Stop> guess(Consumer<String> say) {
    Set<String> fatal = columns.longRun() ? Set.of() : stoppingFatally();
    if (columns.longRun() || !seemToEnd(fatal)) {
      say.accept(
          "the log is taken to be cut off there. If the process ends, set"
              + " problem.episode-end = terminated.");
      return episode -> Stop.CUT_OFF;
    }
    Set<String> cutOff = cutOffTogether(fatal);
    say.accept(
        cutOff.isEmpty()
            ? "the process is taken to end there. If the log was only cut off, set"
                + " problem.episode-end = truncated."
            : Wording.count(cutOff.size(), "episode")
                + " stop together at the latest step. Those are taken to be cut off, and"
                + " the others to end. problem.episode-end says one or the other of all.");
    return episode -> cutOff.contains(episode) ? Stop.EITHER : Stop.ENDED;
  }

  /** Returns the episodes that stop with a step that no episode survives. */
  private Set<String> stoppingFatally() {
    Set<List<String>> survived =
        episodes.stream()
            .flatMap(steps -> steps.stream().limit(steps.size() - 1L))
            .map(LoggedStep::pair)
            .collect(Collectors.toSet());
    Set<String> left = survived.stream().map(pair -> pair.get(0)).collect(Collectors.toSet());
    return episodes.stream()
        .map(EpisodeStops::last)
        .filter(
            last ->
                last.action().isEmpty()
                    ? !left.contains(last.state())
                    : !survived.contains(last.pair()))
        .map(LoggedStep::episode)
        .collect(Collectors.toSet());
  }

  /** Episodes that end by themselves differ in length, or stop fatally. */
  private boolean seemToEnd(Set<String> fatal) {
    long lengths = episodes.stream().mapToInt(List::size).distinct().count();
    return 2 * fatal.size() > episodes.size() || lengths > 2;
  }

  /**
   * Returns the episodes that pile up at the greatest length or the latest step, as they do at a
   * time limit or on the day of an export.
   */
  private Set<String> cutOffTogether(Set<String> fatal) {
    return Stream.concat(piledUp(List::size), piledUp(steps -> last(steps).order()))
        .map(steps -> last(steps).episode())
        .filter(episode -> !fatal.contains(episode))
        .collect(Collectors.toSet());
  }

  /** Returns the episodes that stop latest, if they outnumber those that stop just before. */
  private Stream<List<LoggedStep>> piledUp(ToDoubleFunction<List<LoggedStep>> stop) {
    TreeMap<Double, List<List<LoggedStep>>> byStop =
        episodes.stream()
            .collect(Collectors.groupingBy(stop::applyAsDouble, TreeMap::new, Collectors.toList()));
    List<List<LoggedStep>> latest = byStop.pollLastEntry().getValue();
    return !byStop.isEmpty() && latest.size() > byStop.lastEntry().getValue().size()
        ? latest.stream()
        : Stream.empty();
  }

  private static LoggedStep last(List<LoggedStep> steps) {
    return steps.get(steps.size() - 1);
  }
}
