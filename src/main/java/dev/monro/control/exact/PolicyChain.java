package dev.monro.control.exact;

import dev.monro.math.Vectors;
import dev.monro.method.Cores;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The Markov chain of one policy, with each node's moments. */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record PolicyChain(SparseMatrix matrix, double[][] moments) {
  /** Returns the chain of the policy with these actions. */
  static PolicyChain of(SparseLaw law, int[] actions) {
    if (!law.problem.criterion().isLongRun() && law.isKept()) {
      return copy(law, actions);
    }
    Builder chain = new Builder(law);
    law.forEach(
        block -> {
          int[] rows = block.rowsOf(law.pairs, actions);
          for (int k = 0; k < rows.length; k++) {
            block.prefetch(rows, k, rows.length);
            if (law.pairs.actions(block.from() + k) > 0) {
              chain.add(block, rows[k], 1);
            }
            chain.endState();
          }
        });
    return chain.build();
  }

  /** Returns the chain of a policy with a probability for each pair. */
  static PolicyChain randomized(SparseLaw law, double[] probabilities) {
    Builder chain = new Builder(law);
    law.forEachState(
        false,
        (block, state) -> {
          for (int pair = law.pairs.first(state); pair < law.pairs.first(state + 1); pair++) {
            if (probabilities[pair] > 0) {
              chain.add(block, pair - block.firstPair(), probabilities[pair]);
            }
          }
          chain.endState();
        });
    return chain.build();
  }

  /**
   * Returns the chain of other actions, under a total criterion. Where their rows are as long as
   * those that they replace, this one is overwritten; other rows are copied from here, where they
   * lie together.
   */
  PolicyChain changed(SparseLaw law, int[] before, int[] actions) {
    int[] lengths = new int[law.nodes];
    Arrays.setAll(lengths, matrix::length);
    boolean fits =
        law
            .map(
                block ->
                    replace(
                        law,
                        block,
                        before,
                        actions,
                        (state, row) -> {
                          lengths[state] = block.rows().length(row);
                          return copied(state, block, row);
                        }))
            .stream()
            .allMatch(all -> all);
    if (fits) {
      return this;
    }
    PolicyChain other = new PolicyChain(SparseMatrix.ofLengths(lengths), moments);
    Cores.mapRanges(
        law.nodes,
        SparseMatrix.ROWS_A_THREAD,
        (from, to) -> {
          for (int node = from; node < to; node++) {
            if (lengths[node] == matrix.length(node)) {
              other.matrix.copyRow(node, matrix, node);
            }
          }
          return true;
        });
    law.map(
        block ->
            replace(
                law,
                block,
                before,
                actions,
                (state, row) ->
                    lengths[state] == matrix.length(state) || other.copied(state, block, row)));
    return other;
  }

  /** Hears of a state's new row, and returns whether it is in place. */
  @FunctionalInterface
  private interface Replacement {
    boolean apply(int state, int row);
  }

  private static boolean replace(
      SparseLaw law, LawBlock block, int[] before, int[] actions, Replacement each) {
    boolean all = true;
    for (int state = block.from(); state < block.to(); state++) {
      if (actions[state] != before[state]) {
        all &= each.apply(state, law.pairs.first(state) + actions[state] - block.firstPair());
      }
    }
    return all;
  }

  private boolean copied(int state, LawBlock block, int row) {
    boolean fits = block.rows().length(row) == matrix.length(state);
    if (fits) {
      matrix.copyRow(state, block.rows(), row);
      moments[0][state] = block.moments()[0][row];
    }
    return fits;
  }

  /** Returns a node's reward plus its carried value. */
  double worth(int node, double[] values) {
    return moments[0][node] + matrix.dot(node, values);
  }

  /** Returns the values one step before these, whose post-decision states it settles. */
  double[] before(SparseLaw law, double[] later) {
    law.settle(later);
    return Vectors.of(law.nodes, node -> worth(node, later));
  }

  /** Takes the states one after another. */
  private static final class Builder {
    private final SparseLaw law;
    private final SparseMatrix.Builder rows;
    private final double[][] moments;
    private int state;

    Builder(SparseLaw law) {
      this.law = law;
      this.rows = new SparseMatrix.Builder(law.nodes, law.entriesOfAPolicy());
      this.moments = new double[law.momentCount()][law.nodes];
    }

    void add(LawBlock block, int row, double share) {
      rows.add(block.rows(), row, share);
      for (int m = 0; m < moments.length; m++) {
        moments[m][state] += share * block.moments()[m][row];
      }
    }

    void endState() {
      if (law.pairs.actions(state) == 0 && law.problem.criterion().isLongRun()) {
        // In the long run, a process that has ended waits for ever and earns nothing.
        rows.add(state, 1);
        moments[1][state] = 1;
        moments[4][state] = 1;
      }
      rows.endRow();
      state++;
    }

    PolicyChain build() {
      rows.addRows(law.postDecisionStates);
      return new PolicyChain(rows.build(), moments);
    }
  }

  /** Copies the rows on every core, once their lengths are known. */
  private static PolicyChain copy(SparseLaw law, int[] actions) {
    int states = law.pairs.states();
    int[] none = new int[states];
    int[] lengths = new int[law.nodes];
    Arrays.setAll(none, state -> law.pairs.actions(state) == 0 ? actions[state] : -1);
    law.map(
        block ->
            replace(
                law,
                block,
                none,
                actions,
                (state, row) -> {
                  lengths[state] = block.rows().length(row);
                  return true;
                }));
    IntStream.range(states, law.nodes)
        .forEach(node -> lengths[node] = law.postDecisionStates.length(node - states));
    PolicyChain chain = new PolicyChain(SparseMatrix.ofLengths(lengths), new double[1][law.nodes]);
    law.map(
        block ->
            replace(law, block, none, actions, (state, row) -> chain.copied(state, block, row)));
    IntStream.range(states, law.nodes)
        .forEach(node -> chain.matrix.copyRow(node, law.postDecisionStates, node - states));
    return chain;
  }
}
