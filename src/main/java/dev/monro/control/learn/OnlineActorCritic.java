package dev.monro.control.learn;

import dev.monro.method.RunContext;
import java.util.Arrays;

/**
 * The improved actor-critic along one trajectory. Its critic keeps a value for each action, and
 * moves it towards r + discount V(next), where V is their mean under the policy (van Seijen, van
 * Hasselt, Whiteson and Wiering, "A Theoretical and Empirical Analysis of Expected Sarsa"). So
 * exploration needs no importance ratio, and the {@link Actor} sees the advantages of all actions
 * at once.
 */
final class OnlineActorCritic extends ActorCriticLoop {
  private final Actor actor;
  private final Trajectory trajectory;
  private final double exploration;
  private final double[] values;
  private final double[] visits;
  private final double[] advantages;

  OnlineActorCritic(Environment environment, RunContext run, ActorCritic settings) {
    super(
        environment,
        run,
        settings,
        Critic.improved(
            environment,
            environment.cells.count(),
            (double) run.plannedIterations() / environment.cells.count(),
            run));
    this.actor = new Actor(cells, preferences, settings.actorStep(), 0, run);
    this.trajectory = new Trajectory(environment, random, true);
    this.exploration = settings.exploration();
    this.values = new double[cells.states()];
    this.visits = new double[cells.states()];
    this.advantages = new double[cells.mostActions()];
  }

  @Override
  void begin() {
    Arrays.fill(critic.estimates, Math.max(0, level()));
    fill(values, critic.estimates[0]);
  }

  @Override
  void iterate() {
    int cell = trajectory.cell();
    int first = cells.first(cell);
    int action = trajectory.explore(choose(cell), exploration);
    trajectory.take(action);
    critic.update(first + action, critic.target(delays.read(values, environment.cell, random)));
    double mean = meanOf(cell);
    for (int other = 0; other < cells.actions(cell); other++) {
      advantages[other] = critic.estimates[first + other] - mean;
    }
    actor.move(cell, visits[cell]++, advantages, false);
    delays.note(cell, values[cell]);
    values[cell] = meanOf(cell);
  }

  private double meanOf(int cell) {
    double mean = 0;
    for (int pair = cells.first(cell); pair < cells.first(cell + 1); pair++) {
      mean += preferences[pair] * critic.estimates[pair];
    }
    return mean;
  }

  @Override
  double[] values() {
    return values;
  }
}
