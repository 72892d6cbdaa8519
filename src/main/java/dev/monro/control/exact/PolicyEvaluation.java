package dev.monro.control.exact;

import dev.monro.control.Criterion;
import dev.monro.control.RewardMoments;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The exact worth of a policy, with more better.
 *
 * @param worth the criterion from each state
 * @param meanReward the long-run reward per unit of time, averaged over the states; NaN under other
 *     criteria
 * @param remark names the recurrent classes, if there are several
 * @param isSound false if rounding may have spoiled the worth
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record PolicyEvaluation(
    double[] worth, double meanReward, double variance, String remark, boolean isSound)
    implements Serializable {
  /** A total that may be further off than this, relative to the values, is not called exact. */
  private static final double MOST_ERROR = 1e-6;

  /** Evaluates a policy's actions. A total that does not exist is NaN, and the remark says why. */
  public static PolicyEvaluation of(SparseLaw law, int[] actions) {
    Criterion criterion = law.problem.criterion();
    if (criterion.isLongRun()) {
      return of(law, new StationaryAnalysis(PolicyChain.of(law, actions)));
    }
    try {
      if (criterion.horizon() != null) {
        return total(law, BackwardInduction.values(law, actions), "");
      }
      PolicyChain chain = PolicyChain.of(law, actions);
      BitSet idle = TotalRewardEvaluation.idleStates(law, chain);
      double[] values = TotalRewardEvaluation.of(law, chain, idle, new double[law.nodes], 0);
      if (law.summary.modulus() > 1 - MOST_ERROR
          && !(TotalRewardEvaluation.errorOf(law, chain, idle, values)
              <= MOST_ERROR * Vectors.largestMagnitude(values)
                  + law.summary.rounding(0) / MOST_ERROR)) {
        return new PolicyEvaluation(
            Arrays.copyOf(values, law.pairs.states()),
            Double.NaN,
            Double.NaN,
            "The policy takes so long to end that its score cannot be checked against rounding.",
            false);
      }
      return total(
          law,
          values,
          idle.isEmpty()
              ? ""
              : "The policy never ends from "
                  + law.problem.name(idle.stream())
                  + "; it loops there for nothing.");
    } catch (TotalRewardEvaluation.EndlessLoop loop) {
      return unknown(law, "Under this policy, " + loop.getMessage());
    }
  }

  private static PolicyEvaluation total(SparseLaw law, double[] values, String remark) {
    return new PolicyEvaluation(
        Arrays.copyOf(values, law.pairs.states()), Double.NaN, Double.NaN, remark, true);
  }

  private static PolicyEvaluation unknown(SparseLaw law, String why) {
    return total(law, Vectors.of(law.nodes, node -> Double.NaN), why);
  }

  /** Evaluates a randomized policy under a long-run criterion. */
  public static PolicyEvaluation ofRandomized(SparseLaw law, double[] probabilities) {
    return of(law, new StationaryAnalysis(PolicyChain.randomized(law, probabilities)));
  }

  static PolicyEvaluation of(SparseLaw law, StationaryAnalysis chain) {
    Criterion criterion = law.problem.criterion();
    if (!chain.isSound()) {
      return unknown(
          law,
          "The policy's long run cannot be computed: its chain all but falls into separate"
              + " recurrent classes.");
    }
    List<RewardMoments> rates = chain.rates();
    return new PolicyEvaluation(
        chain.spread(own -> rates.get(own).objective(criterion)),
        law.problem.score(chain.spread(own -> rates.get(own).gain())),
        law.problem.score(chain.spread(own -> rates.get(own).variance(criterion))),
        chain.classes() == 1
            ? ""
            : "The policy has "
                + chain.classes()
                + " recurrent classes (those of "
                + law.problem.name(chain.anchors())
                + "), so its long run depends on where it starts; the score is the mean over the"
                + " starting states.",
        true);
  }
}
