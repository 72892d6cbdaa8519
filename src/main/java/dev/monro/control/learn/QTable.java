package dev.monro.control.learn;

import dev.monro.method.RunContext;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamForks;
import java.util.Arrays;

/** The table of {@link QLearning} at work. */
final class QTable extends Learner {
  private final LearnerSettings.Mode mode;
  private final boolean improved;

  /** Whether the usual case holds, which needs less bookkeeping. */
  private final boolean plain;

  private final double exploration;
  private final Critic critic;
  private final Trajectory trajectory;

  /** Each cell's best action value. */
  private final double[] values;

  /** On line, the action that has it. */
  private final int[] greedy;

  /** Whether each pair has ever done anything but idle; empty where that does not matter. */
  private final boolean[] hasLeft;

  QTable(Environment environment, RunContext run, QLearning settings, Critic critic) {
    super(
        environment,
        run,
        critic.estimates,
        settings.mode().mostCost(environment.cells),
        settings.learning().averagedShare());
    this.mode = settings.mode();
    this.improved = !settings.learning().isPublished();
    this.plain = improved && environment.isPlain();
    this.exploration = settings.exploration();
    this.critic = critic;
    this.trajectory = new Trajectory(environment, random, improved);
    this.values = new double[cells.states()];
    this.greedy = new int[cells.states()];
    this.hasLeft =
        new boolean
            [improved && !environment.longRun && Double.isInfinite(environment.horizon())
                ? cells.count()
                : 0];
  }

  @Override
  void begin() {
    if (improved) {
      Arrays.fill(
          preferences, mode == LearnerSettings.Mode.ONLINE ? Math.max(0, level()) : level());
      fill(values, preferences[0]);
    }
  }

  @Override
  void iterate() {
    // Pairs that are always updated together share the clock of the first.
    if (mode == LearnerSettings.Mode.SYNCHRONOUS) {
      double step = critic.tick(0);
      for (int k = 0; k < cells.deciding(); k++) {
        visit(swept(k), step);
      }
    } else if (mode == LearnerSettings.Mode.ASYNCHRONOUS) {
      int cell = environment.anyCell(random);
      visit(cell, critic.tick(cells.first(cell)));
    } else {
      follow();
    }
  }

  private void visit(int cell, double step) {
    int place = environment.placeIn(cell, random);
    int first = cells.first(cell);
    int count = cells.actions(cell);
    RandomStream common = StreamForks.of(random);
    double best = learn(place, first, 0, common, step);
    for (int action = 1; action < count; action++) {
      best = Math.max(best, learn(place, first, action, common, step));
    }
    values[cell] = best;
  }

  private double learn(int place, int first, int action, RandomStream common, double step) {
    if (plain) {
      return critic.move(
          first + action, environment.worth(place, action, common.copy(), values), step);
    }
    // With two calls, the JIT can keep the copy in registers.
    if (improved) {
      environment.sample(place, action, common.copy());
    } else {
      environment.sample(place, action, random);
    }
    return critic.move(first + action, target(first + action, place), step);
  }

  /**
   * Without a discount, an action that stays put for nothing would keep the highest value ever
   * seen. Taken for good, it is worth 0.
   */
  private double target(int pair, int from) {
    if (hasLeft.length > 0 && !hasLeft[pair]) {
      hasLeft[pair] = environment.place != from || environment.reward != 0 || environment.carry < 1;
      if (!hasLeft[pair]) {
        return 0;
      }
    }
    return critic.target(values[environment.cell]);
  }

  private void follow() {
    int cell = trajectory.cell();
    int first = cells.first(cell);
    int held = greedy[cell];
    int action = trajectory.explore(held, exploration);
    int place = trajectory.place();
    trajectory.take(action);
    critic.move(first + action, target(first + action, place), critic.tick(first + action));
    double best = preferences[first + held];
    // The greedy action seldom changes, so the processor need not wait for this test.
    for (int other = cells.actions(cell) - 1; other >= 0; other--) {
      if (preferences[first + other] > best) {
        best = preferences[first + other];
        greedy[cell] = other;
      }
    }
    values[cell] = best;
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
