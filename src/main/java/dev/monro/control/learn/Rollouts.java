package dev.monro.control.learn;

import dev.monro.control.DecisionProblem;
import dev.monro.control.RewardMoments;
import dev.monro.method.ReplicationFailure;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;

/**
 * Simulates a fixed policy: to score it where the model has no law, and to search among policies.
 */
public final class Rollouts {
  private static final double NEGLIGIBLE = 1e-6;
  private static final int MOST_STEPS = 1_000_000;
  private static final int MOST_STATE_STREAMS = 10_000;

  private Rollouts() {}

  /**
   * Picks an action at a place: a state, or over a finite horizon, its step times the states plus
   * the state.
   */
  @FunctionalInterface
  public interface Chooser {
    int action(int place, RandomStream random);
  }

  /** Returns one total reward, with more better, from a start chosen at random. */
  public static double total(DecisionProblem problem, Chooser policy, RandomStream random) {
    Environment environment = new Environment(problem, Aggregation.NONE);
    int place = problem.drawStart(random);
    double total = 0;
    double weight = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      environment.sample(place, policy.action(place, random), random);
      total += weight * environment.reward;
      weight *= environment.carry;
      if (environment.hasEnded() || weight < NEGLIGIBLE) {
        return total;
      }
      place = environment.place;
    }
    throw new ReplicationFailure(
        "the policy loops, and has not ended after "
            + Wording.count(MOST_STEPS, "step")
            + ". Lower the discount, or set criterion = average.");
  }

  /**
   * Returns the rates over one trajectory from a start chosen at random, after its first tenth.
   * Each state has a stream of its own, so two policies that part ways meet the same luck again
   * whenever they reach the same state.
   */
  public static RewardMoments rates(
      DecisionProblem problem, Chooser policy, int length, StreamAddress address) {
    Environment environment = new Environment(problem, Aggregation.NONE);
    RandomStream[] streams =
        new RandomStream[Math.min(MOST_STATE_STREAMS, environment.cells.states())];
    double[] sums = new double[RewardMoments.MOMENTS];
    int state = problem.drawStart(address.open());
    for (int step = 0; step < length; step++) {
      if (environment.cells.actions(state) == 0) {
        RewardMoments.add(sums, 0, step < length / 10 ? 0 : 1);
        continue;
      }
      int own = state % streams.length;
      if (streams[own] == null) {
        streams[own] = address.child(own).open();
      }
      environment.sample(state, policy.action(state, streams[own]), streams[own]);
      if (step >= length / 10) {
        RewardMoments.add(sums, environment.reward, environment.time);
      }
      state = environment.place;
    }
    return RewardMoments.of(sums, length - length / 10);
  }
}
