package dev.monro.control.learn;

import dev.monro.method.RunContext;

/**
 * What the actor-critics share: a policy, a critic of it, and the order in which states are
 * visited.
 */
abstract class ActorCriticLoop extends Learner {
  final Critic critic;
  private final ActorCritic settings;
  private final LearnerSettings.Mode mode;
  private final StaleValues delays;
  private final Trajectory trajectory;

  ActorCriticLoop(Environment environment, RunContext run, ActorCritic settings, Critic critic) {
    super(
        environment,
        run,
        environment.cells.uniform(),
        settings.mostCost(environment.cells),
        settings.learning().averagedShare());
    this.critic = critic;
    this.settings = settings;
    this.mode = settings.chosenMode();
    this.delays = new StaleValues(settings.delay());
    this.trajectory = new Trajectory(environment, random);
  }

  /** Updates a cell's value and all its probabilities. */
  abstract void visit(int cell);

  /** Does one asynchronous iteration. */
  abstract void visitAny();

  /** Moves the policy after an action on line, whose chance of being taken was {@code chance}. */
  abstract void reinforce(int cell, int action, double error, double chance);

  @Override
  final void iterate() {
    switch (mode) {
      case SYNCHRONOUS -> sweep(this::visit);
      case ASYNCHRONOUS -> visitAny();
      case ONLINE -> followTrajectory();
    }
  }

  private void followTrajectory() {
    int cell = trajectory.cell();
    int action = trajectory.explore(choose(cell), settings.exploration());
    double probability = preferences[cells.first(cell) + action];
    double chance =
        settings.exploration() / cells.actions(cell) + (1 - settings.exploration()) * probability;
    trajectory.take(action);
    double target = target();
    reinforce(cell, action, target - critic.estimates[cell], chance);
    // The ratio makes the critic value the policy, and not its exploring version.
    updateCritic(cell, target, probability / chance);
  }

  /** Returns what the latest sample is worth. */
  final double target() {
    return critic.target(delays.read(critic.estimates, environment.cell, random));
  }

  final void updateCritic(int cell, double target, double weight) {
    delays.note(cell, critic.estimates[cell]);
    critic.update(cell, target, weight);
  }

  @Override
  final double[] values() {
    return critic.estimates;
  }

  @Override
  final double gain() {
    return critic.gain;
  }
}
