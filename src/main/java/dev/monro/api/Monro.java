package dev.monro.api;

import dev.monro.math.Moments;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Budget;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.surrogate.TrustRegion;
import dev.monro.random.StreamAddress;
import java.util.List;

/**
 * Optimizes a simulation in one call, on the calling thread, with no Spark.
 *
 * <pre>{@code
 * Optimum best = Monro.minimize((x, random) -> Math.abs(x[0] - 100 * random.nextDouble()), 1000, Parameter.of("guess", 10));
 * }</pre>
 */
public final class Monro {
  private static final long SCORING_SHARE = 25;
  private static final long LEAST_BUDGET = 30;
  private static final long LEAST_SCORING = 10;

  private Monro() {}

  /** Returns the point of least expected cost that the budget, in observations, can find. */
  public static Optimum minimize(Simulation cost, long budget, Parameter... parameters) {
    return optimize(cost, Goal.MINIMIZE, List.of(parameters), budget, 1);
  }

  /** Returns the point of greatest expected reward that the budget, in observations, can find. */
  public static Optimum maximize(Simulation reward, long budget, Parameter... parameters) {
    return optimize(reward, Goal.MAXIMIZE, List.of(parameters), budget, 1);
  }

  /**
   * Runs the default optimizer. A twenty-fifth of the budget, and at least 10 observations, values
   * the answer on fresh samples.
   *
   * @throws IllegalArgumentException if there is no parameter, or next to no budget
   * @throws IllegalStateException if the model gives NaN
   */
  public static Optimum optimize(
      Simulation model, Goal goal, List<Parameter> parameters, long budget, long seed) {
    if (parameters.isEmpty() || budget < LEAST_BUDGET) {
      throw new IllegalArgumentException(
          "there are "
              + parameters.size()
              + " parameters and a budget of "
              + budget
              + "; give at least one, and at least "
              + LEAST_BUDGET);
    }
    SimulationProblem problem = new SimulationProblem(model, List.copyOf(parameters), goal);
    StreamAddress streams = StreamAddress.of(seed).child(0);
    long scoring = Math.max(LEAST_SCORING, budget / SCORING_SHARE);
    RunContext run =
        new RunContext(
            streams,
            BatchExecutor.LOCAL,
            Math.multiplyExact(budget - scoring, model.transitions()),
            Long.MAX_VALUE);
    Search<double[]> search = new TrustRegion(1).start(problem, run);
    try {
      while (!search.isFinished()) {
        search.advance();
      }
    } catch (Budget.Exhausted spent) {
      // The search still holds its last whole iteration.
    }
    double[] point = search.solution();
    Moments value =
        problem.observations(point, StreamPurpose.SCORING.within(streams), scoring).whole();
    return new Optimum(
        point,
        value.mean(0),
        value.standardError(0),
        run.budget().spent() / model.transitions() + scoring);
  }
}
