package dev.monro.control.exact;

/** The Markov chain of one policy, with each node's moments. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record PolicyChain(SparseMatrix matrix, double[][] moments) {
  /** Returns the chain of the policy with these actions. */
  static PolicyChain of(SparseLaw law, int[] actions) {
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
    law.forEach(
        block -> {
          for (int state = block.from(); state < block.to(); state++) {
            for (int pair = law.pairs.first(state); pair < law.pairs.first(state + 1); pair++) {
              if (probabilities[pair] > 0) {
                chain.add(block, pair - block.firstPair(), probabilities[pair]);
              }
            }
            chain.endState();
          }
        });
    return chain.build();
  }

  /**
   * Returns the chain of other actions, under a total criterion. Rows that stay are copied from
   * here, where they lie together.
   */
  PolicyChain changed(SparseLaw law, int[] before, int[] actions) {
    SparseMatrix.Builder changed =
        new SparseMatrix.Builder(law.nodes, matrix.entries() + matrix.entries() / 16);
    double[] rewards = moments[0].clone();
    int[] copied = {0};
    law.forEach(
        block -> {
          int[] states = new int[block.to() - block.from()];
          int[] rows = new int[states.length];
          int count = 0;
          for (int state = block.from(); state < block.to(); state++) {
            states[count] = state;
            rows[count] = law.pairs.first(state) + actions[state] - block.firstPair();
            count += Integer.signum(actions[state] ^ before[state]);
          }
          for (int k = 0; k < count; k++) {
            block.prefetch(rows, k, count);
            changed.addRows(matrix, copied[0], states[k]);
            changed.addRows(block.rows(), rows[k], rows[k] + 1);
            rewards[states[k]] = block.moments()[0][rows[k]];
            copied[0] = states[k] + 1;
          }
        });
    changed.addRows(matrix, copied[0], law.nodes);
    return new PolicyChain(changed.build(), new double[][] {rewards});
  }

  /** Returns a node's reward plus its carried value. */
  double worth(int node, double[] values) {
    return moments[0][node] + matrix.dot(node, values);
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

    void add(SparseLaw.Block block, int row, double share) {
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
      rows.addRows(law.postDecisionStates, 0, law.postDecisionStates.rows);
      return new PolicyChain(rows.build(), moments);
    }
  }
}
