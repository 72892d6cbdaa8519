package dev.monro.control.approximate;

import dev.monro.control.DecisionRule;
import dev.monro.control.vector.ModelHints;
import dev.monro.control.vector.StateIndex;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.VectorProcess;
import dev.monro.random.RandomStream;
import java.util.HashSet;
import java.util.Set;

/** Follows a rule through a vector model, and counts its steps. It belongs to one thread. */
final class Walker {
  /** One state in this many is remembered, to count the distinct ones. */
  static final int STATES_A_MARK = 32;

  final VectorProcess process;
  final double discount;
  private final DecisionRule.Chooser chooser;
  final Set<Long> marks = new HashSet<>();
  long steps;
  private final double sign;
  private final boolean slow;

  Walker(VectorProcess process, double discount, DecisionRule rule) {
    this.process = process;
    this.discount = discount;
    this.chooser = rule.chooser();
    this.sign = -process.goal().costSign();
    this.slow = ModelHints.of(process).isSlow();
  }

  /** Takes an action, and returns its reward with more better. */
  double take(int[] state, int action, RandomStream random) {
    double reward = process.step(state, action, random);
    steps++;
    if (!Double.isFinite(reward)) {
      throw ReplicationFailure.notFinite("on the way to state " + process.stateName(state), reward);
    }
    if (slow && (StateIndex.hash(state) >>> 40) % STATES_A_MARK == 0) {
      marks.add(StateIndex.hash(state));
    }
    return sign * reward;
  }

  /** Takes the rule's action; NaN if the process has ended. */
  double follow(int[] state, RandomStream random) {
    int[] offered = process.actions(state);
    return offered.length == 0
        ? Double.NaN
        : take(state, chooser.action(state, offered, random.nextLong()), random);
  }
}
