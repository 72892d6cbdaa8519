package dev.monro.control.exact;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.stream.IntStream;

/**
 * Finds a policy whose undiscounted total exists: from every state it ends, or comes to idle for
 * nothing.
 */
final class ProperPolicySearch {
  private final SparseLaw law;
  private final int[] actions;

  /** 1 for the states in the set that is being grown or shrunk. */
  private final double[] member;

  private boolean changed;

  private ProperPolicySearch(SparseLaw law) {
    this.law = law;
    this.actions = new int[law.pairs.states()];
    this.member = Vectors.of(law.nodes, node -> 1);
  }

  static int[] find(SparseLaw law) {
    ProperPolicySearch search = new ProperPolicySearch(law);
    // First the largest set in which rewards can be zero for ever, then all that can be led into it
    // or to an end.
    search.close(
        true,
        (block, row) ->
            block.moments()[0][row] == 0
                && block.rows().dot(row, search.member) == block.rows().sum(row));
    search.close(
        false,
        (block, row) ->
            block.rows().sum(row) < SparseMatrix.WHOLE || block.rows().dot(row, search.member) > 0);
    int[] trapped =
        IntStream.range(0, law.pairs.states()).filter(state -> search.member[state] == 0).toArray();
    if (trapped.length > 0) {
      throw new TotalRewardEvaluation.EndlessLoop(
          "without a discount, the process loops for ever and never ends from "
              + law.problem.name(Arrays.stream(trapped))
              + ", whatever the policy. Set discount below 1, or criterion = average.");
    }
    return search.actions;
  }

  /**
   * Drops members without a fitting action, or adds other states with one, until nothing changes.
   */
  private void close(boolean shrinking, BiPredicate<LawBlock, Integer> fits) {
    changed = true;
    for (boolean backwards = false; changed; backwards = !backwards) {
      changed = false;

      law.settle(member);
      if (law.sink >= 0) {
        member[law.sink] = shrinking ? 0 : 1;
      }
      law.forEachState(
          backwards,
          (block, state) -> {
            if (law.pairs.actions(state) == 0 || (member[state] == 1) != shrinking) {
              return;
            }
            int first = law.pairs.first(state) - block.firstPair();
            // Of the ways out, the likeliest keeps the expected number of steps within what can
            // be computed.
            Optional<Integer> action =
                IntStream.range(0, law.pairs.actions(state))
                    .filter(a -> fits.test(block, first + a))
                    .boxed()
                    .max(
                        Comparator.comparingDouble(
                            a ->
                                block.rows().dot(first + a, member) - block.rows().sum(first + a)));
            changed |= action.isPresent() != shrinking;
            member[state] = action.isPresent() ? 1 : 0;
            actions[state] = action.orElse(0);
          });
    }
  }
}
