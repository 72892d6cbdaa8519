package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Hadamard;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.method.RunContext;
import dev.monro.method.Threads;

/** Both variants of {@link Sdpsa}. */
final class HadamardActorCritic extends ActorCriticLoop {
  private final Sdpsa settings;
  private final Actor actor;
  private final double[] cycle;

  HadamardActorCritic(Environment environment, RunContext run, Sdpsa settings, Critic critic) {
    super(environment, run, settings.learning(), settings.cost(environment.cells), 0, critic);
    this.settings = settings;
    Double step =
        settings.learning().isPublished() ? Double.valueOf(publishedStep()) : settings.actorStep();
    this.actor = new Actor(cells, preferences, step, (double) run.plannedIterations(), run);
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
      evaluate(perturbed, settings.sweeps());
      double step = publishedStep() / ((double) iteration + 1);
      sweep(
          cell ->
              shift(
                  preferences, cell, step * critic.estimates[cell] / settings.perturbationSize()));
    } else {
      evaluate(preferences, settings.sweeps() - 1);
      sweep(this::sumCycle);
    }
  }

  private void evaluate(double[] policy, int sweeps) {
    for (int k = 0; k < sweeps; k++) {
      Threads.stopIfInterrupted();
      sweep(
          cell -> {
            environment.sample(environment.placeIn(cell, random), choose(policy, cell), random);
            critic.update(cell, target());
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
    double mean = sampleActions(cell, cycle);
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
}
