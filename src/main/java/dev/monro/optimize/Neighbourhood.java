package dev.monro.optimize;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The points next to one, which may be simulated. */
public final class Neighbourhood {
  private Neighbourhood() {}

  /**
   * Returns those with a step fewer and a step more of one parameter, or with each other level of a
   * choice.
   */
  public static Stream<double[]> along(SimulationProblem problem, double[] point, int position) {
    Parameter own = problem.parameters().get(position);
    return (own.isChoice()
            ? IntStream.range(0, own.choices().size()).asDoubleStream()
            : DoubleStream.of(point[position] - own.step(), point[position] + own.step()))
        .map(own::nearest)
        .filter(value -> own.step() > 0 && value != point[position])
        .mapToObj(value -> Vectors.with(point, position, value))
        .filter(problem.constraints()::allow);
  }

  /** Returns those along every parameter that has steps and is no choice. */
  public static List<double[]> ofCounts(SimulationProblem problem, double[] point) {
    return IntStream.range(0, point.length)
        .filter(i -> !problem.parameters().get(i).isChoice())
        .boxed()
        .flatMap(i -> along(problem, point, i))
        .toList();
  }
}
