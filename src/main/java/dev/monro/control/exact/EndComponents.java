package dev.monro.control.exact;

import java.util.BitSet;
import java.util.function.IntPredicate;

/**
 * The maximal sets of states in which some actions can keep the process for ever (de Alfaro,
 * "Formal Verification of Probabilistic Systems"). Without a discount, only actions that earn
 * nothing count.
 */
final class EndComponents {
  /** The pairs that stay in their state's component. */
  final BitSet internal = new BitSet();

  private final SparseLaw law;
  private final int[] leaders;

  EndComponents(SparseLaw law) {
    this.law = law;
    boolean longRun = law.problem.criterion().isLongRun();
    law.forEachPair(
        (state, pair, block, row) ->
            internal.set(
                pair,
                longRun
                    || (block.moments()[0][row] == 0
                        && block.rows().sum(row) >= SparseMatrix.WHOLE)));
    int[] component;
    int before;
    do {
      before = internal.cardinality();
      component = new StronglyConnectedComponents(graph()).component;
      prune(component, false);
      prune(component, true);
    } while (internal.cardinality() < before);
    int[] first = new int[law.nodes + law.pairs.states()];
    leaders = new int[law.pairs.states()];
    for (int state = leaders.length - 1; state >= 0; state--) {
      first[component[state]] = state;
    }
    for (int state = 0; state < leaders.length; state++) {
      leaders[state] = first[component[state]];
    }
  }

  /** Returns the first state of a state's component; the state itself if it is in none. */
  int leader(int state) {
    return leaders[state];
  }

  private SparseMatrix graph() {
    SparseMatrix.Builder graph = new SparseMatrix.Builder(law.nodes, law.nodes);
    law.forEachState(
        false,
        (block, state) -> {
          for (int pair = law.pairs.first(state); pair < law.pairs.first(state + 1); pair++) {
            if (internal.get(pair)) {
              graph.add(block.rows(), pair - block.firstPair(), 1);
            }
          }
          graph.endRow();
        });
    graph.addRows(law.postDecisionStates);
    return graph.build();
  }

  /**
   * Drops the pairs that can leave their component. A state that can then reach no other is set
   * apart at once, so that one sweep unravels a whole chain.
   */
  private void prune(int[] component, boolean backwards) {
    int states = law.pairs.states();
    law.forEachState(
        backwards,
        (block, state) -> {
          IntPredicate inside = node -> component[node] == component[state];
          boolean moves = false;
          for (int pair = law.pairs.first(state); pair < law.pairs.first(state + 1); pair++) {
            int row = pair - block.firstPair();
            if (internal.get(pair)
                && !block
                    .rows()
                    .leadsOnlyTo(
                        row,
                        node ->
                            node < states
                                ? inside.test(node)
                                : node != law.sink
                                    && law.postDecisionStates.leadsOnlyTo(node - states, inside))) {
              internal.clear(pair);
            }
            moves |= internal.get(pair) && !block.rows().leadsOnlyTo(row, node -> node == state);
          }
          if (!moves) {
            component[state] = law.nodes + state;
          }
        });
  }
}
