package dev.monro.input.transitions;

import static java.util.Objects.requireNonNull;

import dev.monro.control.vector.StateIndex;
import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableRow;
import dev.monro.input.format.RowError;
import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * A first pass over a log with next states: whether its rows follow one another, what episodes it
 * has, and where they begin. The surveys of segments add up to that of the whole, wherever it is
 * cut.
 */
final class LogSurvey implements Serializable {
  private static final long serialVersionUID = 1;

  private final TransitionColumns columns;

  /** What comes before each segment, by the position of its first row. */
  private final Map<Long, Offset> offsets = new HashMap<>();

  private final LabelIndex states = new LabelIndex();

  /** The keys of the labelled episodes, and the step and the state of each one's earliest row. */
  private final StateIndex episodes = new StateIndex(2);

  private double[] earliest = new double[0];
  private int[] start = new int[0];

  /** How often each state comes after a flag. */
  private final Map<String, Double> afterStops = new HashMap<>();

  private @Nullable Row first;
  private @Nullable Row last;
  private long rows;
  private long stops;

  /**
   * The rows that change the state and have a row of their episode below; and those whose neighbour
   * is the step after, or before.
   */
  private long moves;

  private long forwards;
  private long backwards;
  private boolean lacksSteps;

  /** How many rows come before some row, and how many of them are flagged as an episode's last. */
  record Offset(long rows, long stops) implements Serializable {}

  private record Row(String episode, String state, String next, boolean stops, long position)
      implements Serializable {}

  private LogSurvey(TransitionColumns columns) {
    this.columns = columns;
  }

  static LogSurvey of(InputTable table, TransitionColumns columns, StateBins bins) {
    LogSurvey whole = new LogSurvey(columns);
    table.scan(row -> read(row, columns, bins)).forEach(whole::append);
    return whole;
  }

  private static LogSurvey read(TableRow row, TransitionColumns columns, StateBins bins) {
    LogSurvey survey = new LogSurvey(columns);
    while (row.next()) {
      Row own =
          new Row(
              columns.episode() < 0 ? "" : row.label(columns.episode()),
              LabelIndex.key(bins.label(row, columns.state())),
              row.isEmpty(columns.next()) ? "" : LabelIndex.key(bins.label(row, columns.next())),
              columns.stops(row),
              row.position());
      if (columns.episode() >= 0) {
        double step = step(row, columns);
        survey.lacksSteps |= Double.isNaN(step);
        survey.begin(Grouping.key(own.episode), step, own.state);
      }
      survey.follow(own);
      survey.rows++;
      survey.stops += own.stops ? 1 : 0;
    }
    return survey;
  }

  /** Returns what orders a row in its episode, or NaN. Such a log can be solved without it. */
  private static double step(TableRow row, TransitionColumns columns) {
    try {
      return columns.step() < 0 || columns.hasTimeOfDay(row)
          ? Double.NaN
          : row.moment(columns.step());
    } catch (RowError unreadable) {
      return Double.NaN;
    }
  }

  private void begin(long key, double step, String state) {
    int[] halves = {(int) (key >>> 32), (int) key};
    int known = episodes.size();
    int episode = episodes.add(halves);
    if (episode == known) {
      if (episode == start.length) {
        start = Arrays.copyOf(start, 16 + 2 * episode);
        earliest = Arrays.copyOf(earliest, start.length);
      }
    } else if (!(step < earliest[episode])) {
      return;
    }
    earliest[episode] = step;
    start[episode] = states.number(state);
  }

  private long key(int episode) {
    int[] halves = episodes.state(episode);
    return ((long) halves[0] << 32) | Integer.toUnsignedLong(halves[1]);
  }

  private void follow(Row row) {
    if (last == null) {
      first = row;
    } else if (last.stops) {
      afterStops.merge(row.state, 1.0, Double::sum);
    } else if (last.episode.equals(row.episode) && !last.next.equals(last.state)) {
      moves++;
      forwards += last.next.equals(row.state) ? 1 : 0;
      backwards += last.state.equals(row.next) ? 1 : 0;
    }
    last = row;
  }

  private void append(LogSurvey segment) {
    if (segment.first == null) {
      return;
    }
    offsets.put(segment.first.position, new Offset(rows, stops));
    follow(segment.first);
    last = segment.last;
    rows += segment.rows;
    stops += segment.stops;
    moves += segment.moves;
    forwards += segment.forwards;
    backwards += segment.backwards;
    lacksSteps |= segment.lacksSteps;
    segment.afterStops.forEach((state, count) -> afterStops.merge(state, count, Double::sum));
    for (int k = 0; k < segment.episodes.size(); k++) {
      begin(segment.key(k), segment.earliest[k], segment.states.names().get(segment.start[k]));
    }
  }

  Map<Long, Offset> offsets() {
    return offsets;
  }

  /**
   * Returns whether the rows are in the order of events. One file may as well be shuffled, or
   * sorted by state.
   */
  private boolean runsForwards(InputTable table) {
    return table.isOrdered()
        && columns.count() < 0
        && (moves == 0 ? columns.episode() >= 0 || stops > 0 : 2 * forwards > moves);
  }

  Grouping grouping(InputTable table) {
    boolean ordered =
        runsForwards(table) || (table.isOrdered() && columns.count() < 0 && 2 * backwards > moves);
    if (columns.episode() >= 0) {
      return Grouping.of(
          episodes.size(), IntStream.range(0, episodes.size()).mapToLong(this::key), rows, ordered);
    }
    long flagged = runsForwards(table) ? stops + (requireNonNull(last).stops ? 0 : 1) : 0;
    return Grouping.of(
        flagged,
        LongStream.range(0, flagged).map(k -> Grouping.key(Long.toString(k))),
        rows,
        ordered);
  }

  /** Returns how many episodes begin in each state, if the log shows that. */
  Map<String, Double> starts(InputTable table) {
    Map<String, Double> starts = new HashMap<>();
    if (columns.episode() >= 0 && (!lacksSteps || runsForwards(table))) {
      Arrays.stream(start, 0, episodes.size())
          .forEach(state -> starts.merge(states.names().get(state), 1.0, Double::sum));
    } else if (stops > 0 && runsForwards(table)) {
      starts.putAll(afterStops);
      starts.merge(requireNonNull(first).state, 1.0, Double::sum);
    }
    return starts;
  }
}
