package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Footprint;
import dev.monro.control.PostDecisionStates;
import dev.monro.control.RewardMoments;
import dev.monro.control.StateActionPairs;
import dev.monro.method.Cores;
import dev.monro.method.Threads;
import dev.monro.model.TransitionLaw;
import dev.monro.settings.BadInputException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A problem's transition law as sparse rows, one for each state-action pair, with the discount
 * folded in. The rows come in blocks; those that do not fit a third of the heap are listed again by
 * the model whenever they are needed.
 */
public final class SparseLaw {
  private static final int BLOCK_PAIRS = 1 << 13;
  private static SoftReference<@Nullable SparseLaw> latest = new SoftReference<>(null);

  final DecisionProblem problem;
  final StateActionPairs pairs;

  /** The states, then the post-decision states, and then any {@link #sink}. */
  final int nodes;

  /** Without a discount, the node to which rare endings lead; otherwise -1. */
  final int sink;

  /** A row for each post-decision state. */
  final SparseMatrix postDecisionStates;

  final LawSummary summary;
  private final boolean kept;
  private final List<Supplier<LawBlock>> blocks = new ArrayList<>();

  /** Refuses a method that needs the law in one JVM, if the model has none or it cannot fit. */
  public static void require(DecisionProblem problem) {
    if (!(problem.model() instanceof TransitionLaw)) {
      throw BadInputException.about(
          "type", "needs the model's transition law, which this one lacks. Use type = auto.");
    }
    Footprint size = problem.footprint();
    if (!size.fitsOneHeap()) {
      throw BadInputException.about(
          "type",
          "needs about "
              + Footprint.gigabytes(1.5 * size.workingBytes())
              + " of memory for "
              + problem.size()
              + ", and has "
              + Footprint.gigabytes((double) size.heap())
              + ". Raise MONRO_MEMORY or --driver-memory"
              + (canBeSolvedInBlocks(problem)
                  ? ", or use type = exact, which solves it in blocks."
                  : ". Only the discounted and average criteria can be solved in blocks."));
    }
  }

  /** Returns whether sweeps alone can solve a problem, so that no JVM need hold all its blocks. */
  static boolean canBeSolvedInBlocks(DecisionProblem problem) {
    Criterion criterion = problem.criterion();
    return problem.model() instanceof TransitionLaw
        && !(problem.model() instanceof PostDecisionStates)
        && !problem.isFittedToData()
        && (criterion.criterion() == Criterion.Type.AVERAGE
            || (criterion.criterion() == Criterion.Type.DISCOUNTED && criterion.factor() < 1));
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
    int mostBranches = 0;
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
    int[] boundaries = BlockLister.boundaries(pairs, BLOCK_PAIRS);
    int places = sink < 0 ? nodes : sink;
    AtomicLong room = new AtomicLong(Runtime.getRuntime().maxMemory() / 3);
    LawSummary[] summaries = new LawSummary[boundaries.length - 1];
    blocks.addAll(
        Cores.<Supplier<LawBlock>>map(
            summaries.length,
            k -> {
              Supplier<LawBlock> afresh =
                  () -> BlockLister.list(problem, places, sink, boundaries[k], boundaries[k + 1]);
              LawBlock block = afresh.get();
              summaries[k] = block.summary();
              return room.addAndGet(
                          -12L * block.rows().entries()
                              - (4L + 8L * block.moments().length) * block.rows().rows)
                      > 0
                  ? () -> block
                  : afresh;
            }));
    this.kept = room.get() > 0;
    this.summary =
        Arrays.stream(summaries)
            .reduce(LawSummary.EMPTY, LawSummary::merge)
            .withMoreTerms(mostBranches);
  }

  public DecisionProblem problem() {
    return problem;
  }

  int momentCount() {
    return problem.criterion().isLongRun() ? RewardMoments.MOMENTS : 1;
  }

  /** Works on the blocks side by side, and returns the result of each. */
  <T> List<T> map(Function<LawBlock, T> work) {
    return Cores.map(blocks.size(), k -> work.apply(blocks.get(k).get()));
  }

  void forEach(Consumer<LawBlock> action) {
    forEach(false, action);
  }

  private void forEach(boolean backwards, Consumer<LawBlock> action) {
    for (int k = 0; k < blocks.size(); k++) {
      Threads.stopIfInterrupted();
      action.accept(blocks.get(backwards ? blocks.size() - 1 - k : k).get());
    }
  }

  /** Hands over each state with the block that holds its rows. */
  void forEachState(boolean backwards, ObjIntConsumer<LawBlock> action) {
    forEach(
        backwards,
        block -> {
          for (int k = 0; k < block.to() - block.from(); k++) {
            action.accept(block, backwards ? block.to() - 1 - k : block.from() + k);
          }
        });
  }

  /** Hears of a state's pair, which is a row of a block. */
  @FunctionalInterface
  interface PairVisitor {
    void visit(int state, int pair, LawBlock block, int row);
  }

  void forEachPair(PairVisitor visitor) {
    forEachState(
        false,
        (block, state) -> {
          for (int pair = pairs.first(state); pair < pairs.first(state + 1); pair++) {
            visitor.visit(state, pair, block, pair - block.firstPair());
          }
        });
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
    return (int) (summary.entries() * pairs.states() / pairs.count())
        + postDecisionStates.entries()
        + 16;
  }

  /** Returns whether every block is in memory. */
  boolean isKept() {
    return kept;
  }
}
