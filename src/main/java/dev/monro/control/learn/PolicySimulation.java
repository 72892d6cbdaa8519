package dev.monro.control.learn;

import dev.monro.control.DecisionProblem;
import dev.monro.control.StateActionPairs;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A randomized policy as a {@link Simulation}. A state with A actions has A - 1 parameters from 0
 * to 1: the chance of its first action, then that of the second if the first is not taken, and so
 * on. So every point of the box, perturbed or not, is a policy.
 */
record PolicySimulation(DecisionProblem problem, int length, @Nullable Appraiser stationary)
    implements Simulation {
  /** Computes the criterion of a randomized policy. */
  @FunctionalInterface
  interface Appraiser extends Serializable {
    double objective(double[] probabilities);
  }

  /** Returns the search for the best point, from the policy that chooses uniformly. */
  SimulationProblem asProblem() {
    StateActionPairs pairs = problem.pairs();
    List<Parameter> parameters = new ArrayList<>();
    for (int state = 0; state < pairs.states(); state++) {
      for (int left = pairs.actions(state); left > 1; left--) {
        parameters.add(new Parameter(problem.model().stateName(state), 1.0 / left, 0, 1, 1, false));
      }
    }
    return new SimulationProblem(this, parameters, problem.goal());
  }

  double[] probabilities(double[] point) {
    StateActionPairs pairs = problem.pairs();
    double[] probabilities = new double[pairs.count()];
    for (int state = 0, position = 0; state < pairs.states(); state++) {
      double left = 1;
      for (int pair = pairs.first(state); pair < pairs.first(state + 1); pair++) {
        probabilities[pair] = pair + 1 < pairs.first(state + 1) ? left * point[position++] : left;
        left -= probabilities[pair];
      }
    }
    return probabilities;
  }

  @Override
  public double observe(double[] point, RandomStream random) {
    double[] probabilities = probabilities(point);
    if (stationary != null) {
      return problem.sign() * stationary.objective(probabilities);
    }
    StateActionPairs pairs = problem.pairs();
    return problem.sign()
        * Rollouts.rates(
                problem,
                (state, own) ->
                    ProbabilitySimplex.choose(
                        probabilities,
                        pairs.first(state),
                        pairs.first(state + 1),
                        own.nextDouble()),
                length,
                StreamAddress.of(random.nextLong()))
            .objective(problem.criterion());
  }

  @Override
  public int blockSize() {
    return 1;
  }

  @Override
  public long transitions() {
    return stationary != null ? 1 : length;
  }
}
