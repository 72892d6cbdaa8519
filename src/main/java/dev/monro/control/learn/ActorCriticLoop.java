package dev.monro.control.learn;

import dev.monro.method.RunContext;

/**
 * What the actor-critics share: a policy, a critic of it, and the order in which states are
 * visited.
 */
abstract class ActorCriticLoop extends Learner {
  final Critic critic;

  final LearnerSettings.Mode mode;
  private final StaleValues delays;

  ActorCriticLoop(Environment environment, RunContext run, ActorCritic settings, Critic critic) {
    super(
        environment,
        run,
        environment.cells.uniform(),
        settings.mostCost(environment.cells),
        settings.learning().averagedShare());
    this.critic = critic;

    this.mode = settings.chosenMode();
    this.delays = new StaleValues(settings.delay());
  }

  /** Updates a cell's value and all its probabilities. */
  abstract void visit(int cell);

  /** Does one asynchronous iteration. */
  abstract void visitAny();

  @Override
  void iterate() {
    if (mode == LearnerSettings.Mode.SYNCHRONOUS) {
      sweep(this::visit);
    } else {
      visitAny();
    }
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
