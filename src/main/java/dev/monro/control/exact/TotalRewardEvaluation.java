package dev.monro.control.exact;

import dev.monro.math.Vectors;
import dev.monro.method.Cores;
import dev.monro.method.ReplicationFailure;
import java.util.BitSet;
import java.util.stream.IntStream;

/** The expected total reward of a policy. */
final class TotalRewardEvaluation {
  private static final int MOST_SWEEPS = 200;

  private TotalRewardEvaluation() {}

  /**
   * Returns each node's value, to a residual of {@code tolerance}, or names a loop whose rewards
   * never end.
   */
  static double[] of(SparseLaw law, PolicyChain chain, double[] guess, double tolerance) {
    return of(law, chain, idleStates(law, chain), guess, tolerance);
  }

  /** Takes also the policy's {@link #idleStates}. */
  static double[] of(
      SparseLaw law, PolicyChain chain, BitSet idle, double[] guess, double tolerance) {
    double[] rewards = chain.moments()[0];
    double[] start = guess.clone();
    if (law.summary.isUniform()
        && law.summary.modulus() < SparseMatrix.WHOLE
        && law.nodes == law.pairs.deciding()
        && extrapolate(chain, law.summary.modulus(), start, tolerance)) {
      return start;
    }
    return system(law, chain, idle).solve(rewards, start, tolerance);
  }

  /** Returns a bound on the error of a policy's values. */
  static double errorOf(SparseLaw law, PolicyChain chain, BitSet idle, double[] values) {
    double[] rewards = chain.moments()[0];
    return system(law, chain, idle)
        .errorOf(
            values,
            rewards,
            law.summary.rounding(
                Vectors.largestMagnitude(rewards) + 2 * Vectors.largestMagnitude(values)),
            law.summary.relativeRounding());
  }

  /**
   * Returns the states from which the policy never ends, and earns nothing.
   *
   * @throws EndlessLoop if it earns something there
   */
  static BitSet idleStates(SparseLaw law, PolicyChain chain) {
    BitSet idle = new BitSet();
    if (law.summary.modulus() >= SparseMatrix.WHOLE) {
      int[] closed = new StronglyConnectedComponents(chain.matrix()).closed;
      IntStream.range(0, law.pairs.states()).filter(state -> closed[state] >= 0).forEach(idle::set);
    }
    if (idle.stream().anyMatch(state -> chain.moments()[0][state] != 0)) {
      throw new EndlessLoop(
          "without a discount, a loop through "
              + law.problem.name(idle.stream())
              + " never ends, so its total is not defined. Set discount below 1, or criterion ="
              + " average.");
    }
    return idle;
  }

  /**
   * Returns the system of the chain, cut off where it would idle for ever, which is worth nothing.
   */
  static LinearSystem system(SparseLaw law, PolicyChain chain, BitSet idle) {
    SparseMatrix matrix = idle.isEmpty() ? chain.matrix() : chain.matrix().without(idle);
    return law.summary.modulus() < SparseMatrix.WHOLE
        ? new LinearSystem(matrix)
        : LinearSystem.undiscounted(matrix);
  }

  /** A policy whose total reward does not exist. */
  static final class EndlessLoop extends ReplicationFailure {
    private static final long serialVersionUID = 1;

    EndlessLoop(String message) {
      super(message);
    }
  }

  /**
   * Sweeps while that pays. In a chain that mixes fast, all that is slow is a constant, and
   * MacQueen's bounds give it. Returns whether the tolerance was reached.
   */
  private static boolean extrapolate(
      PolicyChain chain, double discount, double[] values, double tolerance) {
    double[] next = new double[values.length];
    double before = Double.POSITIVE_INFINITY;
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      Pass pass =
          Pass.of(
              Cores.mapRanges(
                  next.length,
                  SparseMatrix.ROWS_A_THREAD,
                  (from, to) -> sweep(chain, values, next, from, to)));
      double least = pass.least();
      double most = pass.most();
      double shift = discount / (1 - discount) * (least + most) / 2;
      for (int state = 0; state < next.length; state++) {
        values[state] = next[state] + shift;
      }
      if (most - least <= Math.max(2 * tolerance, LinearSystem.ROUNDING * Math.abs(values[0]))) {
        return true;
      }
      if (most - least > 0.65 * before) {
        return false;
      }
      before = most - least;
    }
    return false;
  }

  private static Pass sweep(PolicyChain chain, double[] values, double[] next, int from, int to) {
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    for (int state = from; state < to; state++) {
      next[state] = chain.worth(state, values);
      double change = next[state] - values[state];
      least = change < least ? change : least;
      most = change > most ? change : most;
    }
    return new Pass(least, most, 0);
  }
}
