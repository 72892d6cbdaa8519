package dev.monro.control;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Observed transitions, whose weights are counts. As a model it is their empirical law. The rows
 * are dealt into groups, so that some can be held out: whole episodes, blocks of a long run, or
 * single rows at random.
 */
public final class TransitionLog extends TabularModel {
  private static final long serialVersionUID = 1;
  public static final int FOLDS = 5;

  /** Group g belongs to fold g modulo {@link #FOLDS}. */
  public static final int GROUPS = 8 * FOLDS;

  private final byte[] groups;
  private final boolean whole;
  private final BitSet terminal;

  private final double[] episodeStarts;

  /** Takes each outcome's group, and the states at which the process is known to end. */
  public TransitionLog(
      Layout layout, Outcomes outcomes, byte[] groups, BitSet terminal, double[] episodeStarts) {
    this(layout, outcomes, groups, terminal, episodeStarts, true);
  }

  private TransitionLog(
      Layout layout,
      Outcomes outcomes,
      byte[] groups,
      BitSet terminal,
      double[] episodeStarts,
      boolean whole) {
    super(layout, outcomes);
    this.groups = groups;
    this.whole = whole;
    this.terminal = terminal;
    this.episodeStarts = episodeStarts;
  }

  public int group(int outcome) {
    return groups[outcome];
  }

  public int fold(int outcome) {
    return groups[outcome] % FOLDS;
  }

  /** Returns whether no fold has been left out. */
  public boolean isWhole() {
    return whole;
  }

  /**
   * Returns how many of the whole log's episodes begin in each state, counting only states with an
   * action; empty if it shows none.
   */
  public double[] episodeStarts() {
    return episodeStarts.clone();
  }

  /**
   * Returns, for each state, how often it was reached if it was never left and is not known to be
   * an end; otherwise 0.
   */
  public double[] deadEnds() {
    double[] arrivals = new double[states()];
    for (int outcome = 0; outcome < groups.length; outcome++) {
      int next = outcomes().next()[outcome];
      if (actions(next) == 0 && !terminal.get(next) && !outcomes().ends().get(outcome)) {
        arrivals[next] += outcomes().weights()[outcome];
      }
    }
    return arrivals;
  }

  /** Returns the share of its state's rows that each pair has. */
  public double[] behaviour() {
    int[] first = layout().firstPair();
    double[] shares = new double[first[states()]];
    for (int state = 0; state < states(); state++) {
      double rows = IntStream.range(first[state], first[state + 1]).mapToDouble(this::total).sum();
      for (int pair = first[state]; pair < first[state + 1]; pair++) {
        shares[pair] = total(pair) / rows;
      }
    }
    return shares;
  }

  /**
   * Returns the pairs that have rows outside a fold. They are, in order, the pairs of {@link
   * #without}.
   */
  public int[] pairsOutside(int fold) {
    int[] first = outcomes().first();
    return IntStream.range(0, first.length - 1)
        .filter(
            pair ->
                IntStream.range(first[pair], first[pair + 1])
                    .anyMatch(outcome -> fold(outcome) != fold))
        .toArray();
  }

  /** Returns the log without a fold's rows. Its states keep their numbers. */
  public TransitionLog without(int fold) {
    Layout all = layout();
    Outcomes rows = outcomes();
    int[] pairs = pairsOutside(fold);
    int[] kept =
        IntStream.range(0, groups.length).filter(outcome -> fold(outcome) != fold).toArray();
    byte[] keptGroups = new byte[kept.length];
    BitSet ends = new BitSet();
    for (int k = 0; k < kept.length; k++) {
      keptGroups[k] = groups[kept[k]];
      ends.set(k, rows.ends().get(kept[k]));
    }
    return new TransitionLog(
        new Layout(
            all.goal(),
            all.stateNames(),
            all.actionNames(),
            Arrays.stream(all.firstPair()).map(pair -> countBelow(pairs, pair)).toArray(),
            Arrays.stream(pairs).map(pair -> all.actionOf()[pair]).toArray()),
        new Outcomes(
            IntStream.concat(
                    Arrays.stream(pairs).map(pair -> countBelow(kept, rows.first()[pair])),
                    IntStream.of(kept.length))
                .toArray(),
            Vectors.of(kept.length, k -> rows.weights()[kept[k]]),
            Arrays.stream(kept).map(outcome -> rows.next()[outcome]).toArray(),
            Vectors.of(kept.length, k -> rows.rewards()[kept[k]]),
            Vectors.of(Math.min(kept.length, rows.times().length), k -> rows.times()[kept[k]]),
            ends),
        keptGroups,
        terminal,
        episodeStarts,
        false);
  }

  private static int countBelow(int[] sorted, int limit) {
    int place = Arrays.binarySearch(sorted, limit);
    return place < 0 ? -place - 1 : place;
  }
}
