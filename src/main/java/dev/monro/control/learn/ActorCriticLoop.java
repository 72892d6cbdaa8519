package dev.monro.control.learn;

import dev.monro.method.RunContext;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamForks;

/**
 * What the actor-critics share: a policy, and a critic of it whose values may be read out of date.
 */
abstract class ActorCriticLoop extends Learner {
  final Critic critic;
  final StaleValues delays;

  ActorCriticLoop(
      Environment environment,
      RunContext run,
      LearnerSettings settings,
      long mostCost,
      int delay,
      Critic critic) {
    super(environment, run, environment.cells.uniform(), mostCost, settings.averagedShare());
    this.critic = critic;
    this.delays = new StaleValues(delay);
  }

  ActorCriticLoop(Environment environment, RunContext run, ActorCritic settings, Critic critic) {
    this(
        environment,
        run,
        settings.learning(),
        settings.mostCost(environment.cells),
        settings.delay(),
        critic);
  }

  /**
   * Samples all of a cell's actions on common random numbers, writes what each is worth, and
   * returns their mean under the policy.
   */
  final double sampleActions(int cell, double[] targets) {
    int place = environment.placeIn(cell, random);
    RandomStream common = StreamForks.of(random);
    double mean = 0;
    for (int action = 0, count = cells.actions(cell); action < count; action++) {
      environment.sample(place, action, common.copy());
      targets[action] = target();
      mean += preferences[cells.first(cell) + action] * targets[action];
    }
    return mean;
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
  double[] values() {
    return critic.estimates;
  }

  @Override
  final double gain() {
    return critic.gain;
  }
}
