package dev.monro.control;

import java.io.Serializable;
import java.util.BitSet;

/**
 * What a job says about a decision process besides its law. What it does not say is empty.
 *
 * @param starts the law under which a score is averaged
 * @param terminalRewards what ending in each state earns, in the model's own sign. The moves into
 *     an end already include it, and those that reach a horizon do not
 * @param current the probability of each pair under the policy that is followed today
 * @param untried the states in which that policy takes an action that a log lacks
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record BoundaryConditions(
    InitialStates starts, double[] terminalRewards, double[] current, BitSet untried)
    implements Serializable {
  public static final BoundaryConditions NONE =
      new BoundaryConditions(InitialStates.ANY, new double[0]);

  public BoundaryConditions(InitialStates starts, double[] terminalRewards) {
    this(starts, terminalRewards, new double[0], new BitSet());
  }

  /** Returns whether scores are taken where a log's episodes begin. */
  public boolean startsAreLogged() {
    return starts.areLogged();
  }

  public BoundaryConditions from(InitialStates others) {
    return new BoundaryConditions(others, terminalRewards, current, untried);
  }

  public double terminalReward(int state) {
    return terminalRewards.length == 0 ? 0 : terminalRewards[state];
  }

  public boolean hasCurrent() {
    return current.length > 0;
  }

  public BoundaryConditions withCurrent(double[] probabilities) {
    return withCurrent(probabilities, untried);
  }

  public BoundaryConditions withCurrent(double[] probabilities, BitSet lacking) {
    return new BoundaryConditions(starts, terminalRewards, probabilities, lacking);
  }
}
