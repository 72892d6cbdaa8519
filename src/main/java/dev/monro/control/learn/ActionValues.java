package dev.monro.control.learn;

import dev.monro.method.Run;
import dev.monro.random.RandomStream;
import java.util.Arrays;

/** The table of {@link QLearning} at work. */
final class ActionValues extends Learner {
  private final QLearning settings;
  private final Critic critic;
  private final Trajectory trajectory;

  /** Each cell's best action value. */
  private final double[] values;

  private final int[] greedy;

  ActionValues(Environment environment, Run run, QLearning settings, Critic critic) {
    super(
        environment,
        run,
        critic.estimates,
        settings.mode().mostCost(environment.cells),
        settings.learning().averagedShare());
    this.settings = settings;
    this.critic = critic;
    this.trajectory = new Trajectory(environment, random);
    this.values = new double[cells.states()];
    this.greedy = new int[cells.states()];
  }

  @Override
  void begin() {
    if (!settings.learning().isPublished()) {
      Arrays.fill(preferences, level());
      fill(values, preferences[0]);
    }
  }

  @Override
  void iterate() {
    switch (settings.mode()) {
      case SYNCHRONOUS -> sweep(this::visit);
      case ASYNCHRONOUS -> visit(environment.anyCell(random));
      case ONLINE -> {
        int cell = trajectory.cell();
        int action =
            random.nextDouble() < settings.exploration()
                ? random.nextInt(cells.actions(cell))
                : greedy[cell];
        trajectory.take(action);
        learn(cell, action);
        maximize(cell);
      }
    }
  }

  private void visit(int cell) {
    int place = environment.placeIn(cell, random);
    RandomStream common = random.split();
    for (int action = 0; action < cells.actions(cell); action++) {
      environment.sample(place, action, settings.learning().isPublished() ? random : common.copy());
      learn(cell, action);
    }
    maximize(cell);
  }

  private void learn(int cell, int action) {
    critic.update(cells.first(cell) + action, critic.target(values[environment.cell]));
  }

  private void maximize(int cell) {
    int first = cells.first(cell);
    int best = first;
    for (int pair = first + 1; pair < cells.first(cell + 1); pair++) {
      best = preferences[pair] > preferences[best] ? pair : best;
    }
    greedy[cell] = best - first;
    values[cell] = preferences[best];
  }

  @Override
  boolean learnsProbabilities() {
    return false;
  }

  @Override
  double[] values() {
    return values;
  }

  @Override
  double gain() {
    return critic.gain;
  }
}
