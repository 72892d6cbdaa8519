package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.QuadraticReward;
import dev.monro.math.Vectors;
import dev.monro.model.Move;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.Function;
import java.util.function.IntFunction;

/**
 * How a policy's score depends on each move, under any criterion: by how often the policy makes the
 * move, times the move's advantage over its state's value. All is signed so that more is better.
 */
public final class PolicyAnalysis {
  private final SparseLaw law;
  private final Criterion criterion;
  private final IntFunction<double[]> probabilities;
  private final IntFunction<PolicyChain> chains;

  /**
   * The values at each step; over a finite horizon, also those after the last. Under a long-run
   * criterion they are relative.
   */
  private final double[][] values;

  private final double score;
  private final double[] gains;
  private final QuadraticReward reward;
  private final Function<double[], double[][]> occupancy;

  /** Takes an action for each state, or for each step and state. */
  public static PolicyAnalysis of(SparseLaw law, int[] actions) {
    int states = law.pairs.states();
    IntFunction<int[]> atStep =
        step -> Arrays.copyOfRange(actions, step * states, (step + 1) * states);
    return new PolicyAnalysis(
        law,
        step -> law.pairs.certain(atStep.apply(step)),
        step -> PolicyChain.of(law, atStep.apply(step)));
  }

  /** Takes a probability for each pair, which holds at every step. */
  public static PolicyAnalysis ofRandomized(SparseLaw law, double[] probabilities) {
    PolicyChain chain = PolicyChain.randomized(law, probabilities);
    return new PolicyAnalysis(law, step -> probabilities, step -> chain);
  }

  /** Takes a probability for each pair at each step. */
  public static PolicyAnalysis ofRandomized(SparseLaw law, IntFunction<double[]> probabilities) {
    return new PolicyAnalysis(
        law, probabilities, step -> PolicyChain.randomized(law, probabilities.apply(step)));
  }

  private PolicyAnalysis(
      SparseLaw law, IntFunction<double[]> probabilities, IntFunction<PolicyChain> chains) {
    this.law = law;
    this.criterion = law.problem.criterion();
    this.probabilities = probabilities;
    this.chains = chains;
    if (criterion.isLongRun()) {
      PolicyChain chain = chains.apply(0);
      StationaryAnalysis longRun = new StationaryAnalysis(chain);
      QuadraticReward tangent = longRun.rates().get(0).tangent(criterion);
      double[] times = chain.moments()[1];
      double[] rates =
          longRun.gains(node -> tangent.at(chain.moments(), node), node -> times[node]);
      reward = tangent;
      gains = rates;
      values =
          new double[][] {
            longRun.bias(node -> tangent.at(chain.moments(), node) - rates[node] * times[node])
          };
      score = law.problem.score(PolicyEvaluation.of(law, longRun).worth());
      occupancy = starts -> new double[][] {longRun.occupancy(starts)};
      return;
    }
    reward = QuadraticReward.PLAIN;
    gains = new double[law.nodes];
    if (criterion.horizon() != null) {
      values = backwards();
      occupancy = this::forwards;
    } else {
      PolicyChain chain = chains.apply(0);
      BitSet idle = TotalRewardEvaluation.idleStates(law, chain);
      values =
          new double[][] {TotalRewardEvaluation.of(law, chain, idle, new double[law.nodes], 0)};
      occupancy =
          starts -> new double[][] {TotalRewardEvaluation.system(law, chain, idle).visits(starts)};
    }
    score = law.problem.score(values[0]);
  }

  private double[] starts() {
    return Arrays.copyOf(law.problem.startWeights(), law.nodes);
  }

  private double[][] backwards() {
    double[][] found = new double[criterion.epochs() + 1][];
    found[criterion.epochs()] = BackwardInduction.atHorizon(law);
    for (int step = criterion.epochs() - 1; step >= 0; step--) {
      found[step] = chains.apply(step).before(law, found[step + 1]);
    }
    return found;
  }

  private double[][] forwards(double[] starts) {
    double[][] found = new double[criterion.epochs()][];
    found[0] = starts;
    for (int step = 1; step < found.length; step++) {
      SparseMatrix backwards = chains.apply(step - 1).matrix().transposed();
      double[] before = found[step - 1];
      found[step] = Vectors.of(law.nodes, node -> backwards.dot(node, before));
    }
    return found;
  }

  public double score() {
    return score;
  }

  public double value(int step, int state) {
    return values[step][state];
  }

  /**
   * Returns the discounted visits to each state at each step; in the long run, those in a unit of
   * time. The law must have no post-decision states.
   */
  public double[][] visits() {
    return occupancy.apply(starts());
  }

  /** Returns the same from a probability for each state. */
  public double[][] visits(double[] starts) {
    return occupancy.apply(Arrays.copyOf(starts, law.nodes));
  }

  /** Returns the probability of each pair at a step. */
  public double[] probabilities(int step) {
    return probabilities.apply(step);
  }

  /** Returns what a move earns and leads to, less its state's value. */
  public double advantage(int step, int state, Move move) {
    return reward.of(law.problem.sign() * move.reward(), move.time())
        - gains[state] * move.time()
        + move.weight() * criterion.discountOver(move.time()) * later(step)[move.next()]
        - values[step][state];
  }

  private double[] later(int step) {
    return values[Math.min(step + 1, values.length - 1)];
  }

  /** Returns the value of each pair at a step, if the policy is followed afterwards. */
  public double[] actionValues(int step) {
    double[] found = new double[law.pairs.count()];
    law.forEachPair(
        (state, pair, block, row) ->
            found[pair] =
                criterion.isLongRun()
                    ? reward.at(block.moments(), row)
                        - gains[state] * block.moments()[1][row]
                        + block.rows().dot(row, values[0])
                    : block.worth(row, later(step)));
    return found;
  }
}
