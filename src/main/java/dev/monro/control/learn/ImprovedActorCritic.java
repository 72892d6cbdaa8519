package dev.monro.control.learn;

import dev.monro.method.RunContext;

/**
 * The actor-critic with less noise. A visit samples every action on common random numbers. The
 * critic takes their mean under the policy, and the {@link Actor} takes each one's excess over that
 * mean, in which the shared noise cancels.
 */
final class ImprovedActorCritic extends ActorCriticLoop {
  private final boolean synchronous;
  private final Actor actor;
  private final double[] targets;

  /** Takes about how often each cell will be visited. */
  ImprovedActorCritic(
      Environment environment, RunContext run, ActorCritic settings, double visits) {
    super(
        environment,
        run,
        settings,
        Critic.improved(environment, environment.cells.states(), visits, run));
    this.synchronous = settings.chosenMode() == LearnerSettings.Mode.SYNCHRONOUS;
    this.actor = new Actor(cells, preferences, settings.actorStep(), visits, run);
    this.targets = new double[cells.mostActions()];
  }

  @Override
  void begin() {
    fill(critic.estimates, level());
  }

  @Override
  void iterate() {
    if (synchronous) {
      sweep(this::visit);
    } else {
      visit(environment.anyCell(random));
    }
  }

  private void visit(int cell) {
    double mean = sampleActions(cell, targets);
    for (int action = 0; action < cells.actions(cell); action++) {
      targets[action] -= mean;
    }
    actor.move(cell, critic.clock(cell), targets, true);
    updateCritic(cell, mean, 1);
  }
}
