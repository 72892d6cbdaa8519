package dev.monro.control.exact;

import dev.monro.control.StateActionPairs;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import java.util.stream.IntStream;

/** Evaluates every deterministic policy, one an iteration. */
final class EnumerationSolver extends ExactSolver {
  private final int[] candidate;
  private boolean sound = true;
  private double best = Double.NEGATIVE_INFINITY;

  EnumerationSolver(SparseLaw law, RunContext run) {
    super(law, run, null);
    candidate = actions.clone();
  }

  static double policies(StateActionPairs pairs) {
    return IntStream.range(0, pairs.states())
        .mapToDouble(state -> Math.max(1, pairs.actions(state)))
        .reduce(1, (a, b) -> a * b);
  }

  /** Moves to the next policy, as an odometer does; returns false after the last. */
  static boolean next(StateActionPairs pairs, int[] actions) {
    for (int state = 0; state < actions.length; state++) {
      if (++actions[state] < pairs.actions(state)) {
        return true;
      }
      actions[state] = 0;
    }
    return false;
  }

  @Override
  public void advance() {
    PolicyEvaluation evaluation = PolicyEvaluation.of(law, candidate);
    double worth = law.problem.score(evaluation.worth());
    sound &= evaluation.isSound();
    if (worth > best) {
      best = worth;
      actions = candidate.clone();
      values = evaluation.worth();
    }
    if (Double.isNaN(worth)) {
      say("Policies that loop for ever, and so have no total, were passed over.");
    }
    boolean last = !next(law.pairs, candidate);
    if (last && Double.isInfinite(best)) {
      throw new ReplicationFailure(evaluation.remark());
    }
    report(best, last && sound ? 0 : Double.POSITIVE_INFINITY, 0, 0, last);
  }
}
