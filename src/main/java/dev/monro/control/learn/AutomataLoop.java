package dev.monro.control.learn;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.RewardMoments;
import dev.monro.method.RunContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What the automata share: one trajectory, and each state's memory of its last visit. */
abstract class AutomataLoop extends Learner {
  /** The transitions over which the running rates are renewed, for each state. */
  private static final int WINDOW_PER_STATE = 20;

  private static final int LEAST_WINDOW = 1000;

  final Criterion criterion;
  final Trajectory trajectory;
  private final int[] taken;
  private final long window;
  private final double[] recent = new double[RewardMoments.MOMENTS];
  private double recentCount;
  private @Nullable RewardMoments rates;

  AutomataLoop(DecisionProblem problem, RunContext run, double averaged) {
    super(new Environment(problem, Aggregation.NONE), run, problem.pairs().uniform(), 1, averaged);
    this.criterion = problem.criterion();
    this.trajectory = new Trajectory(environment, random, false);
    this.taken = new int[cells.states()];
    this.window = Math.max(LEAST_WINDOW, (long) WINDOW_PER_STATE * cells.states());
    Arrays.fill(taken, -1);
  }

  /**
   * Ends a state's cycle, which began with the action, or -1 on its first visit; and begins the
   * next.
   */
  abstract void arrive(int state, int action);

  abstract int act(int state);

  /** Hears of the transition that the environment holds. */
  abstract void earn();

  /** Hears of new running rates. */
  void renew(RewardMoments latest) {}

  @Override
  final void iterate() {
    int state = trajectory.cell();
    arrive(state, taken[state]);
    taken[state] = act(state);
    trajectory.take(taken[state]);
    earn();
    RewardMoments.add(recent, environment.reward, environment.time);
    recentCount++;
    if ((iteration + 1) % window == 0 && recent[1] > 0) {
      rates = RewardMoments.of(recent, recentCount);
      renew(rates);
      // The memory lengthens as the policy settles.
      double kept = 1 - Math.min(0.5, 20.0 * (double) window / (double) iteration);
      Arrays.setAll(recent, m -> kept * recent[m]);
      recentCount *= kept;
    }
  }

  @Override
  final double[] values() {
    return new double[0];
  }

  @Override
  final double gain() {
    return rates == null ? Double.NaN : rates.objective(criterion);
  }
}
