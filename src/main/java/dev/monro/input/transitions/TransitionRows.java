package dev.monro.input.transitions;

import static java.util.Objects.requireNonNull;

import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableRow;
import dev.monro.input.format.RowError;
import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The rows of a transition table, or of a segment of one, in columns of primitives. Equal
 * observations are one row with a count.
 */
final class TransitionRows implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MOST_ROWS = 500_000_000;

  /** How many distinct observations are remembered for counting. */
  private static final int MOST_REMEMBERED = 1 << 19;

  /**
   * Counting stops if under one in a hundred of so many rows has a twin, as where rewards are
   * continuous.
   */
  private static final int TRIAL_ROWS = 100_000;

  final TransitionColumns columns;
  final Grouping grouping;

  /** How many episodes begin in each state, by the key of its label. */
  final Map<String, Double> starts = new HashMap<>();

  final LabelIndex states = new LabelIndex();
  final LabelIndex actions = new LabelIndex();
  int count;
  int[] state = new int[0];
  int[] action = new int[0];
  int[] next = new int[0];
  long[] position = new long[0];

  /** A row's probability, or how often it was observed. */
  double[] weight = new double[0];

  /** Infinite where the action is not offered. */
  double[] reward = new double[0];

  double[] time = new double[0];
  byte[] group = new byte[0];
  BitSet ends = new BitSet();
  private final transient Map<Transition, Integer> remembered = new HashMap<>();
  private long twins;

  record Transition(
      int state, int action, int next, double reward, double time, boolean ends, int group) {}

  TransitionRows(TransitionColumns columns, Grouping grouping, StateBins bins) {
    this.columns = columns;
    this.grouping = grouping;
    bins.names().forEach(states::number);
  }

  static TransitionRows read(InputTable table, TransitionColumns columns, StateBins bins) {
    if (!columns.observed()) {
      return joined(
          table, table.scan(row -> read(row, columns, bins, Grouping.SCATTERED, Map.of())));
    }
    LogSurvey survey = LogSurvey.of(table, columns, bins);
    Grouping grouping = survey.grouping(table);
    Map<Long, LogSurvey.Offset> offsets = survey.offsets();
    TransitionRows all =
        joined(table, table.scan(row -> read(row, columns, bins, grouping, offsets)));
    all.starts.putAll(survey.starts(table));
    return all;
  }

  private static TransitionRows joined(InputTable table, List<TransitionRows> segments) {
    TransitionRows first = segments.get(0);
    if (segments.size() == 1) {
      return first;
    }
    TransitionRows all = new TransitionRows(first.columns, first.grouping, StateBins.NONE);
    all.resize(
        (int) Math.min(MOST_ROWS, segments.stream().mapToLong(segment -> segment.count).sum()));
    try {
      segments.forEach(all::append);
    } catch (RowError e) {
      throw table.placed(e);
    }
    return all;
  }

  private static TransitionRows read(
      TableRow row,
      TransitionColumns columns,
      StateBins bins,
      Grouping grouping,
      Map<Long, LogSurvey.Offset> offsets) {
    TransitionRows rows = new TransitionRows(columns, grouping, bins);
    long before = 0;
    long stops = 0;
    while (row.next()) {
      if (row.count() == 1 && columns.observed()) {
        LogSurvey.Offset offset = requireNonNull(offsets.get(row.position()));
        before = offset.rows();
        stops = offset.stops();
      }
      long episode =
          grouping.unit() == Grouping.Unit.EPISODE
              ? Grouping.key(
                  columns.episode() < 0 ? Long.toString(stops) : row.label(columns.episode()))
              : 0;
      stops += columns.observed() && columns.stops(row) ? 1 : 0;
      int state = rows.states.number(bins.label(row, columns.state()));
      int action = rows.actions.number(row.label(columns.action()));
      boolean ends = columns.ends(row);
      boolean forbids = columns.forbids(row);
      double weight =
          forbids && !columns.observed() && row.isEmpty(columns.probability())
              ? 1
              : columns.weight(row);
      // What cannot happen, or what follows an end, need not be written.
      boolean idle = forbids || weight == 0;
      rows.add(
          new Transition(
              state,
              action,
              (idle || ends) && row.isEmpty(columns.next())
                  ? state
                  : rows.states.number(bins.label(row, columns.next())),
              forbids
                  ? row.infinity(columns.reward())
                  : idle && row.isEmpty(columns.reward()) ? 0 : row.number(columns.reward()),
              idle ? 1 : columns.time(row),
              ends,
              grouping.group(episode, before++)),
          weight,
          row.position());
    }
    rows.resize(rows.count);
    return rows;
  }

  private void append(TransitionRows segment) {
    int[] ownStates = segment.states.names().stream().mapToInt(states::number).toArray();
    int[] ownActions = segment.actions.names().stream().mapToInt(actions::number).toArray();
    for (int k = 0; k < segment.count; k++) {
      add(
          new Transition(
              ownStates[segment.state[k]],
              ownActions[segment.action[k]],
              ownStates[segment.next[k]],
              segment.reward[k],
              segment.time(k),
              segment.ends.get(k),
              segment.group[k]),
          segment.weight[k],
          segment.position[k]);
    }
    segment.resize(0);
  }

  double time(int row) {
    return columns.timed() ? time[row] : 1;
  }

  boolean sharePair(int row, int other) {
    return state[row] == state[other] && action[row] == action[other];
  }

  /** Returns whether two rows have the same pair and the same next state. */
  boolean shareMove(int row, int other) {
    return sharePair(row, other) && next[row] == next[other];
  }

  /** Orders the rows of one pair and next state by all else that they say. */
  int compareOutcomes(int row, int other) {
    int order = Double.compare(reward[row], reward[other]);
    order = order != 0 ? order : Double.compare(time(row), time(other));
    return order != 0 ? order : Boolean.compare(ends.get(row), ends.get(other));
  }

  void add(Transition transition, double share, long at) {
    if (columns.observed() && (count < TRIAL_ROWS || 100 * twins >= count)) {
      if (grouping.unit() == Grouping.Unit.BLOCK
          && count > 0
          && group[count - 1] != transition.group()) {
        remembered.clear();
      }
      Integer twin =
          remembered.size() < MOST_REMEMBERED
              ? remembered.putIfAbsent(transition, count)
              : remembered.get(transition);
      if (twin != null) {
        weight[twin] += share;
        twins++;
        return;
      }
    }
    if (count == MOST_ROWS) {
      throw new RowError(
          at, "the limit is " + Wording.count(MOST_ROWS, "row") + ". Give the model as a class.");
    }
    if (count == state.length) {
      resize(Math.min(MOST_ROWS, 1024 + count + count / 2));
    }
    state[count] = transition.state();
    action[count] = transition.action();
    next[count] = transition.next();
    reward[count] = transition.reward();
    if (columns.timed()) {
      time[count] = transition.time();
    }
    if (transition.ends()) {
      ends.set(count);
    }
    group[count] = (byte) transition.group();
    weight[count] = share;
    position[count++] = at;
  }

  /** Moves the rows into some order, so that passes in that order do not jump about in memory. */
  void rearrange(int[] order) {
    state = picked(state, order);
    action = picked(action, order);
    next = picked(next, order);
    reward = picked(reward, order);
    weight = picked(weight, order);
    time = columns.timed() ? picked(time, order) : time;
    long[] positions = position;
    byte[] groups = group;
    BitSet ended = ends;
    ends = new BitSet(count);
    position = new long[count];
    group = new byte[count];
    for (int k = 0; k < count; k++) {
      position[k] = positions[order[k]];
      group[k] = groups[order[k]];
      if (ended.get(order[k])) {
        ends.set(k);
      }
    }
  }

  private static int[] picked(int[] column, int[] order) {
    int[] picked = new int[order.length];
    Arrays.setAll(picked, k -> column[order[k]]);
    return picked;
  }

  private static double[] picked(double[] column, int[] order) {
    return Vectors.of(order.length, k -> column[order[k]]);
  }

  private void resize(int length) {
    state = Arrays.copyOf(state, length);
    action = Arrays.copyOf(action, length);
    next = Arrays.copyOf(next, length);
    position = Arrays.copyOf(position, length);
    reward = Arrays.copyOf(reward, length);
    weight = Arrays.copyOf(weight, length);
    group = Arrays.copyOf(group, length);
    time = Arrays.copyOf(time, columns.timed() ? length : 0);
  }
}
