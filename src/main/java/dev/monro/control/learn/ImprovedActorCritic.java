package dev.monro.control.learn;

import dev.monro.method.RunContext;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamForks;

/**
 * The actor-critic with less noise. A visit samples every action on common random numbers. The
 * critic takes their mean under the policy, and the {@link Actor} takes each one's excess over that
 * mean, in which the shared noise cancels.
 */
final class ImprovedActorCritic extends ActorCriticLoop {
  private final Actor actor;
  private final double[] targets;

  ImprovedActorCritic(Environment environment, RunContext run, ActorCritic settings) {
    super(
        environment,
        run,
        settings,
        Critic.improved(
            environment, environment.cells.states(), visits(environment, run, settings), run));
    this.actor =
        new Actor(
            cells, preferences, settings.actorStep(), visits(environment, run, settings), run);
    this.targets = new double[cells.mostActions()];
  }

  private static double visits(Environment environment, RunContext run, ActorCritic settings) {
    return (double) run.plannedIterations()
        / (settings.chosenMode() == LearnerSettings.Mode.SYNCHRONOUS
            ? 1
            : environment.cells.deciding());
  }

  @Override
  void begin() {
    fill(critic.estimates, level());
  }

  @Override
  void visit(int cell) {
    int count = cells.actions(cell);
    int place = environment.placeIn(cell, random);
    RandomStream common = StreamForks.of(random);
    double mean = 0;
    for (int action = 0; action < count; action++) {
      environment.sample(place, action, common.copy());
      targets[action] = target();
      mean += preferences[cells.first(cell) + action] * targets[action];
    }
    for (int action = 0; action < count; action++) {
      targets[action] -= mean;
    }
    actor.move(cell, critic.clock(cell), targets, true);
    updateCritic(cell, mean, 1);
  }

  @Override
  void visitAny() {
    visit(environment.anyCell(random));
  }
}
