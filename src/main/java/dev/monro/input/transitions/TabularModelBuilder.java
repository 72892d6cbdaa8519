package dev.monro.input.transitions;

import dev.monro.control.BoundaryConditions;
import dev.monro.control.Criterion;
import dev.monro.control.TabularModel;
import dev.monro.control.TransitionLog;
import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.math.Vectors;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Sorts a table's rows into the pairs of a model. Those of a known model must make a probability
 * law.
 */
final class TabularModelBuilder {
  private static final double MOST_ROUNDING = 0.025;

  private final InputTable table;
  private final TransitionRows rows;
  private final Consumer<String> notes;

  /** The rows by state, action and next state. */
  private final int[] order;

  private final List<String> names;
  private final List<String> actionNames;
  private final Set<String> noted = new HashSet<>();

  /**
   * Labels keep the order in which they first appear. Where the rows have no order, nothing may
   * depend on it, so all is sorted.
   */
  TabularModelBuilder(InputTable table, TransitionRows rows, Consumer<String> notes) {
    this.table = table;
    this.rows = rows;
    this.notes = notes;
    names =
        renumber(
            rows.states,
            !table.isOrdered() || rows.states.areWholeNumbers(),
            rows.state,
            rows.next);
    actionNames = renumber(rows.actions, !table.isOrdered(), rows.action);
    order =
        sorted(
            sorted(
                sorted(IntStream.range(0, rows.count).toArray(), rows.next, names.size()),
                rows.action,
                actionNames.size()),
            rows.state,
            names.size());
    if (rows.columns.observed()) {
      rows.rearrange(order);
      Arrays.setAll(order, k -> k);
    }
    if (!table.isOrdered() || rows.columns.observed()) {
      sortTwins();
    }
  }

  private List<String> renumber(LabelIndex labels, boolean sort, int[]... columns) {
    int[] numbers = sort ? labels.sorted() : IntStream.range(0, labels.names().size()).toArray();
    int[] rank = new int[numbers.length];
    for (int k = 0; k < numbers.length; k++) {
      rank[numbers[k]] = k;
    }
    for (int[] column : columns) {
      for (int row = 0; row < rows.count; row++) {
        column[row] = rank[column[row]];
      }
    }
    return Arrays.stream(numbers).mapToObj(labels.names()::get).toList();
  }

  /** Sorts the outcomes of a pair that share a next state. */
  private void sortTwins() {

    for (int from = 0, to = 0; from < order.length; from = to) {
      while (to < order.length && rows.shareMove(order[from], order[to])) {
        to++;
      }
      if (to - from > 1) {
        Integer[] twins = new Integer[to - from];
        int first = from;
        Arrays.setAll(twins, k -> order[first + k]);
        Arrays.sort(twins, this::compareTwins);
        for (int k = 0; k < twins.length; k++) {
          order[from + k] = twins[k];
        }
      }
    }
  }

  private int compareTwins(int row, int other) {
    int sign = rows.compareOutcomes(row, other);
    sign = sign != 0 ? sign : Byte.compare(rows.group[row], rows.group[other]);
    return sign != 0 ? sign : Double.compare(rows.weight[row], rows.weight[other]);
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

  List<String> stateNames() {
    return names;
  }

  /**
   * Returns the model, without the actions that are not offered and without any in the terminal
   * states.
   */
  TabularModel model(BitSet terminal, Criterion criterion, BoundaryConditions conditions) {
    BitSet offered = new BitSet(order.length);
    BitSet forbidden = new BitSet();
    BitSet acting = new BitSet();
    for (int from = 0, to = 0; from < order.length; from = to) {
      boolean forbids = false;
      for (; to < order.length && rows.sharePair(order[from], order[to]); to++) {
        forbids |= Double.isInfinite(rows.reward[order[to]]) && rows.weight[order[to]] > 0;
      }
      int state = rows.state[order[from]];
      if (terminal.get(state)) {
        continue;
      }
      if (forbids || sum(from, to) == 0) {
        forbidden.set(state, forbidden.get(state) || forbids);
        note(
            "not offered",
            from,
            (forbids ? "has an infinite penalty" : "has no weight at all")
                + ". It is taken not to be offered");
        continue;
      }
      if (!rows.columns.observed()) {
        checkLaw(from, to);
      }
      acting.set(state);
      offered.set(from, to);
    }
    forbidden.andNot(acting);
    if (!forbidden.isEmpty()) {
      throw table.headerError(
          "state "
              + Wording.quote(names.get(forbidden.nextSetBit(0)))
              + " offers no action. Give it one, or name it in problem.terminal-states.");
    }
    IntToDoubleFunction earned =
        row ->
            rows.reward[row]
                + (conditions.terminalRewards().length > 0
                        && (rows.ends.get(row) || !acting.get(rows.next[row]))
                    ? criterion.discountOver(rows.time(row))
                        * conditions.terminalReward(rows.next[row])
                    : 0);
    int[] kept = offered.stream().map(k -> order[k]).filter(row -> rows.weight[row] > 0).toArray();
    if (!rows.columns.observed()) {
      int[] pairs = pairStarts(kept);
      return new TabularModel(
          layout(kept, pairs),
          outcomes(kept, pairs, Vectors.of(kept.length, k -> rows.weight[kept[k]]), earned));
    }
    Folds folds = Folds.deal(rows, kept);
    int[] pairs = pairStarts(folds.rows());
    double[] starts =
        Vectors.of(
            names.size(),
            state ->
                acting.get(state)
                    ? rows.starts.getOrDefault(LabelIndex.key(names.get(state)), 0.0)
                    : 0);
    return new TransitionLog(
        layout(folds.rows(), pairs),
        outcomes(folds.rows(), pairs, folds.counts(), earned),
        folds.groups(),
        terminal,
        Arrays.stream(starts).sum() > 0 ? starts : new double[0]);
  }

  private int[] pairStarts(int[] kept) {
    return IntStream.rangeClosed(0, kept.length)
        .filter(k -> k == 0 || k == kept.length || !rows.sharePair(kept[k], kept[k - 1]))
        .toArray();
  }

  private TabularModel.Layout layout(int[] kept, int[] pairs) {
    int[] firsts = Arrays.stream(pairs).filter(k -> k < kept.length).map(k -> kept[k]).toArray();
    int[] firstPair = new int[names.size() + 1];
    for (int row : firsts) {
      firstPair[rows.state[row] + 1]++;
    }
    Arrays.parallelPrefix(firstPair, Integer::sum);
    return new TabularModel.Layout(
        rows.columns.goal(),
        names,
        actionNames,
        firstPair,
        Arrays.stream(firsts).map(row -> rows.action[row]).toArray());
  }

  private TabularModel.Outcomes outcomes(
      int[] kept, int[] pairs, double[] weights, IntToDoubleFunction earned) {
    return new TabularModel.Outcomes(
        pairs,
        weights,
        Arrays.stream(kept).map(row -> rows.next[row]).toArray(),
        Arrays.stream(kept).mapToDouble(earned).toArray(),
        Vectors.of(rows.columns.timed() ? kept.length : 0, k -> rows.time[kept[k]]),
        IntStream.range(0, kept.length)
            .filter(k -> rows.ends.get(kept[k]))
            .collect(BitSet::new, BitSet::set, BitSet::or));
  }

  private void checkLaw(int from, int to) {
    double sum = sum(from, to);
    int twin = from + 1;
    while (twin < to && rows.next[order[twin]] != rows.next[order[twin - 1]]) {
      twin++;
    }
    if (twin < to
        && isRounding(sum, from, to)
        && Math.abs(sum - 1) <= Math.abs(sum - rows.weight[order[twin]] - 1)) {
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
      int first =
          Collections.min(
              IntStream.range(from, to).boxed().toList(), Comparator.comparingInt(k -> order[k]));
      throw error(
          first,
          "has probabilities that sum to "
              + Wording.number(sum)
              + ", on "
              + Wording.some(
                  Arrays.stream(order, from, to)
                      .sorted()
                      .mapToObj(row -> table.place(rows.position[row], rows.position[order[first]]))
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
  }

  private void dropRepeats(int from, int to) {
    for (int k = to - 1; k >= from; k--) {
      int row = order[k];
      int before = order[k - 1];
      if (rows.next[row] != rows.next[before]) {
        continue;
      }
      if (rows.weight[row] != rows.weight[before] || rows.compareOutcomes(row, before) != 0) {
        throw error(
            k,
            "has a duplicate row for next state "
                + Wording.quote(names.get(rows.next[row]))
                + ", which conflicts with "
                + table.place(rows.position[before], rows.position[row])
                + ". Keep one of them.");
      }
      rows.weight[row] = 0;
    }
  }

  private double sum(int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += rows.weight[order[k]];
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
          .mapToDouble(k -> rows.weight[order[k]] * unit)
          .allMatch(digits -> Math.abs(digits - Math.rint(digits)) < 1e-6)) {
        return excess < Math.min(MOST_ROUNDING, 0.499 * (to - from) / unit);
      }
    }
    return excess <= 1e-6;
  }

  private String about(int k) {
    int row = order[k];
    return table.place(rows.position[row])
        + ": state "
        + Wording.quote(names.get(rows.state[row]))
        + ", action "
        + Wording.quote(actionNames.get(rows.action[row]))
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
