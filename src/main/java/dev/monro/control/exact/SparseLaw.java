package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.PostDecisionStates;
import dev.monro.control.RewardMoments;
import dev.monro.control.StateActionPairs;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Threads;
import dev.monro.model.TransitionLaw;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A problem's transition law as sparse rows, one for each state-action pair, with the discount
 * folded in. The rows come in blocks; those that do not fit a third of the heap are listed again by
 * the model whenever they are needed.
 */
public final class SparseLaw {
  /** A row that sums to less than this can end. */
  static final double WHOLE = 1 - 1e-12;

  /**
   * Without a discount, a smaller chance of ending is stored, since 1 less the rest would round it
   * away.
   */
  private static final double RARE_END = 1e-6;

  private static final double UNIT_ROUNDOFF = 0x1p-53;

  /** The roundings that a stored number has been through, from the digits that the user wrote. */
  private static final int INPUT_ROUNDINGS = 8;

  private static final int BLOCK_PAIRS = 1 << 13;
  private static final int AHEAD = 128;
  private static SoftReference<@Nullable SparseLaw> latest = new SoftReference<>(null);

  final DecisionProblem problem;
  final StateActionPairs pairs;

  /** The states, then the post-decision states, and then any {@link #sink}. */
  final int nodes;

  /** Without a discount, the node to which rare endings lead; otherwise -1. */
  final int sink;

  /** A row for each post-decision state. */
  final SparseMatrix postDecisionStates;

  private final List<Supplier<Block>> blocks = new ArrayList<>();
  private double leastSum = Double.POSITIVE_INFINITY;
  private double mostSum;
  private long entries;
  private int mostMoves;
  private int mostBranches;

  /** The most by which the sizes of a row's rewards exceed the size of their sum. */
  private double cancellation;

  /**
   * The pairs of the states {@code from} to {@code to}.
   *
   * @param moments the expected reward of each row; under a long-run criterion, all of {@link
   *     RewardMoments}
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Block(int from, int to, int firstPair, SparseMatrix rows, double[][] moments) {
    /** Returns a row's reward plus its carried value. */
    double worth(int row, double[] values) {
      return moments[0][row] + rows.dot(row, values);
    }

    /**
     * Call it before reading the k-th of some scattered rows. Now and then it touches all the next
     * ones, so that their waits for memory overlap.
     */
    void prefetch(int[] scattered, int k, int count) {
      if (k % AHEAD == 0) {
        rows.touch(scattered, k, Math.min(count, k + AHEAD), moments[0]);
      }
    }

    /** Returns the row of each state's action; any row for a state without one. */
    int[] rowsOf(StateActionPairs pairs, int[] actions) {
      int[] chosen = new int[to - from];
      for (int state = from; state < to; state++) {
        chosen[state - from] =
            pairs.actions(state) == 0 ? 0 : pairs.first(state) + actions[state] - firstPair;
      }
      return chosen;
    }
  }

  /** Refuses a method that needs a law, if the model has none. */
  public static void require(DecisionProblem problem) {
    if (!(problem.model() instanceof TransitionLaw)) {
      throw BadInputException.about(
          "type", "needs the model's transition law, which this one lacks. Use type = auto.");
    }
  }

  /** Returns the law, which the replications in one JVM share. */
  public static synchronized SparseLaw of(DecisionProblem problem) {
    SparseLaw law = latest.get();
    if (law == null || law.problem != problem) {
      latest.clear();
      law = new SparseLaw(problem);
      latest = new SoftReference<>(law);
    }
    return law;
  }

  /** Lists the law of a problem that is used once. */
  public SparseLaw(DecisionProblem problem) {
    this.problem = problem;
    this.pairs = problem.pairs();
    int shared =
        problem.model() instanceof PostDecisionStates model ? model.postDecisionStates() : 0;
    Criterion criterion = problem.criterion();
    this.sink =
        criterion.criterion() == Criterion.Type.DISCOUNTED && criterion.factor() == 1
            ? pairs.states() + shared
            : -1;
    this.nodes = Math.max(sink + 1, pairs.states() + shared);
    SparseMatrix.Builder branches = new SparseMatrix.Builder(nodes - pairs.states(), 0);
    for (int node = 0; node < nodes - pairs.states(); node++) {
      int[] count = {0};
      if (node < shared) {
        ((PostDecisionStates) problem.model())
            .branches(
                node,
                (move, probability) -> {
                  branches.add(move.next(), probability);
                  count[0]++;
                });
      }
      mostBranches = Math.max(mostBranches, count[0]);
      branches.endRow();
    }
    this.postDecisionStates = branches.build();
    long room = Runtime.getRuntime().maxMemory() / 3;
    for (int from = 0, to = 0; from < pairs.states(); from = to) {
      while (to < pairs.states() && pairs.first(to) - pairs.first(from) < BLOCK_PAIRS) {
        to++;
      }
      Block block = list(from, to);
      for (int row = 0; row < block.rows.rows; row++) {
        leastSum = Math.min(leastSum, block.rows.sum(row));
        mostSum = Math.max(mostSum, block.rows.sum(row));
      }
      entries += block.rows.entries();
      room -= 12L * block.rows.entries() + (4L + 8L * block.moments.length) * block.rows.rows;
      int first = from;
      int end = to;
      blocks.add(room > 0 ? () -> block : () -> list(first, end));
    }
  }

  private Block list(int from, int to) {
    int count = pairs.first(to) - pairs.first(from);
    SparseMatrix.Builder rows = new SparseMatrix.Builder(count, 4 * count);
    double[][] moments = new double[momentCount()][count];
    for (int state = from; state < to; state++) {
      for (int action = 0; action < pairs.actions(state); action++) {
        list(state, action, rows, moments, pairs.first(state) + action - pairs.first(from));
      }
    }
    return new Block(from, to, pairs.first(from), rows.build(), moments);
  }

  private void list(int state, int action, SparseMatrix.Builder rows, double[][] moments, int row) {
    Criterion criterion = problem.criterion();
    double sign = problem.sign();
    double[] total = {0};
    double[] ending = {0};
    double[] sizes = {0};
    int[] moves = {0};
    ((TransitionLaw) problem.model())
        .moves(
            state,
            action,
            (move, probability) -> {
              double reward =
                  sign * problem.checked(move, state, action, sink < 0 ? nodes : sink).reward();
              sizes[0] += probability * Math.abs(reward);
              moves[0]++;
              total[0] += probability >= 0 ? probability : Double.NaN;
              moments[0][row] += probability * reward;
              if (criterion.isLongRun()) {
                moments[1][row] += probability * move.time();
                moments[2][row] += probability * reward * reward;
                moments[3][row] += probability * reward * move.time();
                moments[4][row] +=
                    probability
                        * move.time()
                        * move.time()
                        * (criterion.hasExponentialTimes() ? 2 : 1);
              }
              double carried = probability * move.weight() * criterion.discountOver(move.time());
              boolean ends =
                  move.next() < pairs.states()
                      && pairs.actions(move.next()) == 0
                      && !criterion.isLongRun();
              if (carried > 0 && !ends) {
                rows.merge(move.next(), carried);
              }
              ending[0] += ends ? probability : probability - carried;
            });
    if (sink >= 0 && ending[0] > 0 && ending[0] < RARE_END) {
      rows.add(sink, ending[0]);
    }
    rows.endRow();
    mostMoves = Math.max(mostMoves, moves[0]);
    cancellation = Math.max(cancellation, sizes[0] - Math.abs(moments[0][row]));
    if (!(Math.abs(total[0] - 1) < 1e-9) || (criterion.isLongRun() && moments[1][row] == 0)) {
      throw new ReplicationFailure(
          "the moves of action "
              + Wording.quote(problem.model().actionName(state, action))
              + " in state "
              + problem.name(IntStream.of(state))
              + (Math.abs(total[0] - 1) < 1e-9
                  ? " take no time. A long-run criterion needs times above 0."
                  : " have probabilities that sum to "
                      + Wording.number(total[0], 12)
                      + ". They must be 0 or more, and sum to 1."));
    }
  }

  /**
   * Returns the most that rounding can change a row's sum, relative to the sizes of its terms
   * (Higham, "Accuracy and Stability of Numerical Algorithms", section 3.1).
   */
  double relativeRounding() {
    return (mostMoves + mostBranches + INPUT_ROUNDINGS) * UNIT_ROUNDOFF;
  }

  /**
   * Returns the most that rounding can change a row's residual, if its reward and values are this
   * large in all.
   */
  double rounding(double sizes) {
    return relativeRounding() * (sizes + cancellation);
  }

  public DecisionProblem problem() {
    return problem;
  }

  int momentCount() {
    return problem.criterion().isLongRun() ? RewardMoments.MOMENTS : 1;
  }

  /** Returns the largest share of the future that any pair carries. */
  double modulus() {
    return mostSum;
  }

  /** Returns the most by which the shares that two pairs carry can differ. */
  double unevenness() {
    return mostSum - leastSum + relativeRounding();
  }

  /** Returns whether every pair carries the same share. */
  boolean isUniform() {
    return mostSum - leastSum < 1e-14;
  }

  void forEach(Consumer<Block> action) {
    forEach(false, action);
  }

  void forEach(boolean backwards, Consumer<Block> action) {
    for (int k = 0; k < blocks.size(); k++) {
      Threads.stopIfInterrupted();
      action.accept(blocks.get(backwards ? blocks.size() - 1 - k : k).get());
    }
  }

  /** Sets the post-decision states' values from the states'. */
  void settle(double[] values) {
    for (int postDecisionState = 0;
        postDecisionState < postDecisionStates.rows;
        postDecisionState++) {
      values[pairs.states() + postDecisionState] =
          postDecisionStates.dot(postDecisionState, values);
    }
  }

  /** Returns about how many entries a policy's chain has. */
  int entriesOfAPolicy() {
    return (int) (entries * pairs.states() / pairs.count()) + postDecisionStates.entries() + 16;
  }
}
