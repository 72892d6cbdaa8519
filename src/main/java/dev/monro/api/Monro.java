package dev.monro.api;

import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import java.util.List;

/**
 * Optimizes a simulation in one call, on the calling thread, with no Spark.
 *
 * <pre>{@code
 * Optimum best = Monro.minimize((x, random) -> Math.abs(x[0] - 100 * random.nextDouble()), 1000, Parameter.of("guess", 10));
 * }</pre>
 */
public final class Monro {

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
   * Runs the default optimizer. {@link Optimization} also takes constraints and threads.
   *
   * @throws IllegalArgumentException if there is no parameter, or next to no budget
   * @throws IllegalStateException if the model always fails
   */
  public static Optimum optimize(
      Simulation model, Goal goal, List<Parameter> parameters, long budget, long seed) {
    return Optimization.of(model, parameters.toArray(Parameter[]::new))
        .goal(goal)
        .seed(seed)
        .run(budget);
  }
}
