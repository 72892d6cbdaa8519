package dev.monro.control;

import java.io.Serializable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * A method's answer. Over a finite horizon, the actions run through all states for each step in
 * turn.
 *
 * @param actions the recommended action of each state
 * @param probabilities what a learner has learned, for each state-action pair
 * @param values the method's own value of each state, with more better; relative values under a
 *     long-run criterion
 * @param certificate what an exact solver has proved of it
 * @param rule gives the action in any state of a vector model, listed or not
 * @param kept the places at which a policy from a log keeps to what is done today, which may be a
 *     mix of actions. Its action there is the most usual one
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Policy(
    int[] actions,
    double @Nullable [] probabilities,
    double @Nullable [] values,
    @Nullable Certificate certificate,
    @Nullable DecisionRule rule,
    BitSet kept)
    implements Serializable {
  public Policy(
      int[] actions,
      double @Nullable [] probabilities,
      double @Nullable [] values,
      @Nullable Certificate certificate,
      @Nullable DecisionRule rule) {
    this(actions, probabilities, values, certificate, rule, new BitSet());
  }

  public Policy(int[] actions, double @Nullable [] probabilities, double @Nullable [] values) {
    this(actions, probabilities, values, null, null);
  }

  /** The optimum lies within the bound of the score, which is in the model's own sign. */
  public record Certificate(double score, double bound) implements Serializable {}
}
