package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Hadamard;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.method.RunContext;
import dev.monro.method.Threads;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamForks;

/** Both variants of {@link Sdpsa}. */
final class HadamardActorCritic extends Learner {
  private final Sdpsa settings;
  private final Critic critic;
  private final Actor actor;
  private final double[] cycle;

  HadamardActorCritic(Environment environment, RunContext run, Sdpsa settings) {
    super(
        environment,
        run,
        environment.cells.uniform(),
        settings.cost(environment.cells),
        settings.learning().averagedShare());
    double visits = (double) run.plannedIterations();
    boolean published = settings.learning().isPublished();
    this.settings = settings;
    this.critic =
        published
            ? Critic.published(environment, cells.states(), settings.sweeps())
            : Critic.improved(environment, cells.states(), visits * settings.sweeps(), run);
    this.actor =
        new Actor(
            cells,
            preferences,
            published ? Double.valueOf(publishedStep()) : settings.actorStep(),
            visits,
            run);
    this.cycle = new double[Hadamard.order(cells.mostActions())];
  }

  private double publishedStep() {
    return requireNonNullElse(settings.actorStep(), 1.0);
  }

  @Override
  void begin() {
    if (!settings.learning().isPublished()) {
      fill(critic.estimates, level());
    }
  }

  @Override
  void iterate() {
    if (settings.learning().isPublished()) {
      double[] perturbed = preferences.clone();
      sweep(cell -> shift(perturbed, cell, settings.perturbationSize()));
      updateCritic(perturbed, settings.sweeps());
      sweep(
          cell ->
              shift(
                  preferences,
                  cell,
                  publishedStep()
                      / ((double) iteration + 1)
                      * critic.estimates[cell]
                      / settings.perturbationSize()));
    } else {
      updateCritic(preferences, settings.sweeps() - 1);
      sweep(this::sumCycle);
    }
  }

  private void updateCritic(double[] policy, int sweeps) {
    for (int k = 0; k < sweeps; k++) {
      Threads.stopIfInterrupted();
      sweep(
          cell -> {
            environment.sample(
                environment.placeIn(cell, random),
                ProbabilitySimplex.choose(
                    policy, cells.first(cell), cells.first(cell + 1), random.nextDouble()),
                random);
            critic.update(cell, critic.target());
          });
    }
  }

  /** Moves a cell's probabilities along this iteration's row, which is its own inverse. */
  private void shift(double[] policy, int cell, double length) {
    int row = (int) (iteration % Hadamard.order(cells.actions(cell)));
    for (int action = 1; action < cells.actions(cell); action++) {
      policy[cells.first(cell) + action] += length * Hadamard.entry(row, action);
    }
    ProbabilitySimplex.projectRest(policy, cells.first(cell), cells.first(cell + 1));
  }

  private void sumCycle(int cell) {
    int count = cells.actions(cell);
    int order = Hadamard.order(count);
    int place = environment.placeIn(cell, random);
    RandomStream common = StreamForks.of(random);
    double mean = 0;
    for (int action = 0; action < count; action++) {
      environment.sample(place, action, common.copy());
      cycle[action] = critic.target();
      mean += preferences[cells.first(cell) + action] * cycle[action];
    }
    // A row's score is linear in the probabilities, so one transform scores all rows, and another
    // sums the cycle.
    double first = cycle[0];
    double delta = settings.perturbationSize();
    for (int action = 0; action < order; action++) {
      cycle[action] = action == 0 ? mean : action < count ? delta * (cycle[action] - first) : 0;
    }
    Hadamard.transform(cycle, order);
    Hadamard.transform(cycle, order);
    for (int action = 0; action < count; action++) {
      cycle[action] = first - mean + (action == 0 ? 0 : cycle[action] / (delta * order));
    }
    actor.move(cell, (double) iteration, cycle, false);
    critic.update(cell, mean);
  }

  @Override
  double[] values() {
    return critic.estimates;
  }

  @Override
  double gain() {
    return critic.gain;
  }
}
