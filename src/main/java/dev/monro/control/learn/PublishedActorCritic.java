package dev.monro.control.learn;

import dev.monro.math.ProbabilitySimplex;
import dev.monro.method.RunContext;
import org.jspecify.annotations.Nullable;

/**
 * The paper's algorithm. On each component's clock n, the critic's step is (n / 100 + 1)^(-2/3) and
 * the actor's is actorStep / (n / 100 + 1). The first action takes the probability that the others
 * leave, and a probability near zero gets a little noise, since it could not grow again.
 */
final class PublishedActorCritic extends ActorCriticLoop {
  private static final double BLOCK = 100;
  private static final double NEAR_ZERO = 0.01;

  private final LearnerSettings.Mode mode;
  private final @Nullable Double givenStep;
  private final double[] clocks;
  private final Trajectory trajectory;
  private final double exploration;
  private double largestReward;

  PublishedActorCritic(Environment environment, RunContext run, ActorCritic settings) {
    super(
        environment,
        run,
        settings,
        Critic.published(environment, environment.cells.states(), BLOCK));
    this.mode = settings.chosenMode();
    this.givenStep = settings.actorStep();
    this.trajectory = new Trajectory(environment, random, false);
    this.exploration = settings.exploration();
    this.clocks = new double[cells.count()];
    if (givenStep != null) {
      run.record("actor-step", givenStep);
    }
  }

  @Override
  void iterate() {
    switch (mode) {
      case SYNCHRONOUS -> sweep(this::visit);
      case ASYNCHRONOUS -> visitAny();
      case ONLINE -> followTrajectory();
    }
  }

  private void visit(int cell) {
    int place = environment.placeIn(cell, random);
    int chosen = choose(cell);
    for (int action = 1; action < cells.actions(cell); action++) {
      environment.sample(place, action, random);
      move(cell, action, target() - critic.estimates[cell], 1);
    }
    project(cell);
    environment.sample(place, chosen, random);
    updateCritic(cell, target(), 1);
  }

  private void visitAny() {
    int cell = environment.anyCell(random);
    environment.sample(environment.placeIn(cell, random), choose(cell), random);
    updateCritic(cell, target(), 1);
    cell = environment.anyCell(random);
    if (cells.actions(cell) > 1) {
      int action = 1 + random.nextInt(cells.actions(cell) - 1);
      environment.sample(environment.placeIn(cell, random), action, random);
      reinforce(cell, action, target() - critic.estimates[cell], 1);
    }
  }

  private void followTrajectory() {
    int cell = trajectory.cell();
    int action = trajectory.explore(choose(cell), exploration);
    double probability = preferences[cells.first(cell) + action];
    double chance = exploration / cells.actions(cell) + (1 - exploration) * probability;
    trajectory.take(action);
    double target = target();
    reinforce(cell, action, target - critic.estimates[cell], chance);
    // The ratio makes the critic value the policy, and not its exploring version.
    updateCritic(cell, target, probability / chance);
  }

  /** Moves the policy after an action whose chance of being taken was {@code chance}. */
  private void reinforce(int cell, int action, double error, double chance) {
    if (action > 0) {
      move(cell, action, error, chance);
      project(cell);
    }
  }

  private void move(int cell, int action, double error, double chance) {
    if (givenStep == null && Math.abs(environment.reward) > largestReward) {
      largestReward = Math.abs(environment.reward);
      run.record("actor-step", 1 / largestReward);
    }
    int pair = cells.first(cell) + action;
    double slowing = Math.floor(clocks[pair]++ / BLOCK) + 1;
    double step =
        (givenStep != null ? givenStep : largestReward > 0 ? 1 / largestReward : 0) / slowing;
    preferences[pair] +=
        step * preferences[pair] * error / chance + noise(preferences[pair], slowing);
  }

  /** The zone in which there is noise shrinks too, or the policy would never quite settle. */
  private double noise(double probability, double slowing) {
    return probability * probability * slowing < NEAR_ZERO * NEAR_ZERO
        ? NEAR_ZERO * random.nextDouble() / slowing
        : 0;
  }

  /** The first action is never moved by itself, so its noise is taken from another. */
  private void project(int cell) {
    int first = cells.first(cell);
    if (cells.actions(cell) > 1) {
      int pair = first + 1 + random.nextInt(cells.actions(cell) - 1);
      preferences[pair] -= noise(preferences[first], Math.floor(clocks[pair] / BLOCK) + 1);
    }
    ProbabilitySimplex.projectRest(preferences, first, cells.first(cell + 1));
  }
}
