package dev.monro.input.transitions;

import dev.monro.math.Vectors;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Sorts a table's rows into state-action pairs, and checks that each pair's rows make a probability
 * law.
 */
final class TableProcessBuilder {
  private static final double MOST_ROUNDING = 0.025;

  private final TransitionRows rows;
  private final Consumer<String> notes;

  /** The rows by state, action and next state. */
  private final int[] order;

  private final List<String> names;
  private final Set<String> noted = new HashSet<>();

  TableProcessBuilder(TransitionRows rows, Consumer<String> notes) {
    this.rows = rows;
    this.notes = notes;
    int[] natural = rows.states.naturalOrder();
    int[] rank = new int[natural.length];
    for (int k = 0; k < natural.length; k++) {
      rank[natural[k]] = k;
    }
    for (int row = 0; row < rows.count; row++) {
      rows.state[row] = rank[rows.state[row]];
      rows.next[row] = rank[rows.next[row]];
    }
    names = Arrays.stream(natural).mapToObj(rows.states.names()::get).toList();
    order =
        sorted(
            sorted(
                sorted(IntStream.range(0, rows.count).toArray(), rows.next, rank.length),
                rows.action,
                rows.actions.names().size()),
            rows.state,
            rank.length);
  }

  /** A stable counting sort. */
  private static int[] sorted(int[] order, int[] keys, int range) {
    int[] places = new int[range + 1];
    for (int row : order) {
      places[keys[row] + 1]++;
    }
    Arrays.parallelPrefix(places, Integer::sum);
    int[] sorted = new int[order.length];
    for (int row : order) {
      sorted[places[keys[row]]++] = row;
    }
    return sorted;
  }

  TableProcess process() {
    int[] starts =
        IntStream.rangeClosed(0, rows.count)
            .filter(
                k ->
                    k == 0
                        || k == rows.count
                        || rows.state[order[k]] != rows.state[order[k - 1]]
                        || rows.action[order[k]] != rows.action[order[k - 1]])
            .toArray();
    int[] firstPair = new int[names.size() + 1];
    double[] cumulative = new double[rows.count];
    for (int pair = 0; pair + 1 < starts.length; pair++) {
      firstPair[rows.state[order[starts[pair]]] + 1]++;
      int from = starts[pair];
      int to = starts[pair + 1];
      double total = rows.observed ? to - from : checkedSum(from, to);
      double sum = 0;
      for (int k = from; k < to; k++) {
        sum += rows.observed ? 1 : rows.probability[order[k]];
        cumulative[k] = sum / total;
      }
    }
    Arrays.parallelPrefix(firstPair, Integer::sum);
    return new TableProcess(
        rows.goal,
        names,
        List.copyOf(rows.actions.names()),
        firstPair,
        IntStream.range(0, starts.length - 1)
            .map(pair -> rows.action[order[starts[pair]]])
            .toArray(),
        starts,
        cumulative,
        Arrays.stream(order).map(row -> rows.next[row]).toArray(),
        Vectors.of(rows.count, k -> rows.reward[order[k]]),
        Vectors.of(rows.timed ? rows.count : 0, k -> rows.time[order[k]]));
  }

  private double checkedSum(int from, int to) {
    double sum = sum(from, to);
    int twin = from + 1;
    while (twin < to && rows.next[order[twin]] != rows.next[order[twin - 1]]) {
      twin++;
    }
    if (twin < to
        && isRounding(sum, from, to)
        && Math.abs(sum - 1) <= Math.abs(sum - rows.probability[order[twin]] - 1)) {
      note(
          "twins",
          twin,
          "has two rows for one next state. They sum to 1 with the rest, so they are taken as"
              + " separate outcomes");
    } else if (twin < to) {
      dropRepeats(twin, to);
      sum = sum(from, to);
      note("repeats", twin, "has the same row twice. It is counted once");
    }
    if (!isRounding(sum, from, to)) {
      throw error(
          IntStream.range(from, to)
              .boxed()
              .min(Comparator.comparingInt(k -> order[k]))
              .orElseThrow(),
          "has probabilities that sum to "
              + Wording.number(sum)
              + ", on lines "
              + Wording.some(
                  IntStream.range(from, to)
                      .map(k -> rows.line[order[k]])
                      .sorted()
                      .mapToObj(Integer::toString)
                      .toList(),
                  10)
              + ". Make them sum to 1.");
    }
    if (Math.abs(sum - 1) > 1e-9) {
      note(
          "rounding",
          from,
          "has probabilities that sum to "
              + Wording.number(sum, 10)
              + ". That is taken for rounding, and they are normalized");
    }
    return sum;
  }

  private void dropRepeats(int from, int to) {
    for (int k = to - 1; k >= from; k--) {
      int row = order[k];
      int before = order[k - 1];
      if (rows.next[row] != rows.next[before]) {
        continue;
      }
      if (rows.probability[row] != rows.probability[before]
          || rows.reward[row] != rows.reward[before]
          || (rows.timed && rows.time[row] != rows.time[before])) {
        throw error(
            k,
            "has a duplicate row for next state "
                + Wording.quote(names.get(rows.next[row]))
                + ", which conflicts with line "
                + rows.line[before]
                + ". Keep one of them.");
      }
      rows.probability[row] = 0;
    }
  }

  private double sum(int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += rows.probability[order[k]];
    }
    return sum;
  }

  /**
   * Returns whether rounding, at the digits that were written and at least two, can explain the
   * sum.
   */
  private boolean isRounding(double sum, int from, int to) {
    double excess = Math.abs(sum - 1);
    for (double scale = 100; excess > 1e-6 && scale < 1e9; scale *= 10) {
      double unit = scale;
      if (IntStream.range(from, to)
          .mapToDouble(k -> rows.probability[order[k]] * unit)
          .allMatch(digits -> Math.abs(digits - Math.rint(digits)) < 1e-6)) {
        return excess < Math.min(MOST_ROUNDING, 0.499 * (to - from) / unit);
      }
    }
    return excess <= 1e-6;
  }

  private String about(int k) {
    int row = order[k];
    return rows.table.place(rows.line[row])
        + ": state "
        + Wording.quote(names.get(rows.state[row]))
        + ", action "
        + Wording.quote(rows.actions.names().get(rows.action[row]))
        + " ";
  }

  private BadInputException error(int k, String complaint) {
    return new BadInputException(about(k) + complaint);
  }

  private void note(String kind, int k, String text) {
    if (noted.add(kind)) {
      notes.accept(about(k) + text + ", here and wherever else that happens.");
    }
  }
}
