package dev.monro.optimize;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Illustrator;
import dev.monro.method.Problem;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A simulation with its parameters and goal. Methods see it as a cost to minimize.
 *
 * @param illustration draws a solution in the model's own terms
 */
public record SimulationProblem(
    @Override Simulation model,
    List<Parameter> parameters,
    @Override Goal goal,
    Illustrator<double[]> illustration)
    implements Problem {
  public SimulationProblem(Simulation model, List<Parameter> parameters, Goal goal) {
    this(model, parameters, goal, (point, samples, figures) -> {});
  }

  @Override
  public String scoreName() {
    return goal == Goal.MINIMIZE ? "expected cost" : "expected reward";
  }

  @Override
  public String size() {
    return Wording.count(dimension(), "parameter");
  }

  public int dimension() {
    return parameters.size();
  }

  public double[] start() {
    return Vectors.of(dimension(), i -> parameters.get(i).start());
  }

  public double[] scales() {
    return Vectors.of(dimension(), i -> parameters.get(i).scale());
  }

  /** Returns the nearest point within the bounds. */
  public double[] project(double[] point) {
    return Vectors.of(
        point.length,
        i -> Scalars.clamp(point[i], parameters.get(i).lower(), parameters.get(i).upper()));
  }

  /**
   * Returns the nearest point that the model may be given: within the bounds, and whole where it
   * must be.
   */
  public double[] feasible(double[] point) {
    return project(
        Vectors.of(
            point.length,
            i -> parameters.get(i).integer() ? Math.floor(point[i] + 0.5) : point[i]));
  }

  /** Returns a point for a message. */
  public String describe(double[] point) {
    return Wording.some(
        IntStream.range(0, point.length)
            .mapToObj(i -> parameters.get(i).name() + " = " + Wording.number(point[i]))
            .toList(),
        8);
  }

  public boolean hasIntegers() {
    return parameters.stream().anyMatch(Parameter::integer);
  }

  /** Returns the model's ability, or refuses the method that needs it. */
  public <A> A ability(Class<A> ability, String what) {
    if (!ability.isInstance(model)) {
      throw BadInputException.about(
          "type", "needs a model with " + what + ", which this one lacks. Use type = auto.");
    }
    return ability.cast(model);
  }

  /** Returns a batch of observations at a point, in the model's own sign. */
  public SampleBatch observations(double[] point, StreamAddress address, long samples) {
    Simulation simulation = model;
    double[] given = feasible(point);
    return new SampleBatch(
        samples,
        model.blockSize(),
        model.transitions(),
        (block, count) ->
            Moments.of(count, simulation.observe(given, address.child(block), count)));
  }

  /** Returns the mean cost at a point, paid for from the budget. */
  public double cost(RunContext run, double[] point, StreamAddress address, long samples) {
    return goal.costSign() * run.sample(observations(point, address, samples)).mean(0);
  }
}
