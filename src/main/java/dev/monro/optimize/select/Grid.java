package dev.monro.optimize.select;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.Candidates;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.SimulationProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Every combination of bounded integers and choices that meets the constraints on parameters. The
 * combinations are numbered as an odometer counts, and only the ends of each run of allowed ones
 * are stored.
 */
public final class Grid implements Candidates {
  private static final long serialVersionUID = 1;

  /** The boxes that may be tried for each candidate that is allowed, before the search gives up. */
  private static final long BOXES_EACH = 20;

  private static final long LEAST_BOXES = 1_000_000;
  private final List<Parameter> parameters;
  private final long[] sizes;

  /** For each run, its first odometer reading, and the candidates before it. */
  private final long[] readings;

  private final int[] before;
  private final int size;

  private Grid(List<Parameter> parameters, long[] sizes, Runs runs) {
    this.parameters = parameters;
    this.sizes = sizes;
    this.readings = runs.readings.build().toArray();
    this.before = runs.before.build().toArray();
    this.size = (int) runs.count;
  }

  /** Returns the grid; nothing if it is not finite, or has more than so many points. */
  public static Optional<Candidates> of(SimulationProblem problem, long most) {
    List<Parameter> parameters = problem.parameters();
    double[] lower = Vectors.of(parameters.size(), i -> parameters.get(i).lower());
    double[] upper = Vectors.of(parameters.size(), i -> parameters.get(i).upper());
    double volume =
        IntStream.range(0, lower.length)
            .mapToDouble(i -> count(parameters.get(i), lower[i], upper[i]))
            .reduce(1, (a, b) -> a * b);
    if (!(volume < 0x1p62)
        || parameters.stream().anyMatch(own -> own.step() == 0 && own.lower() < own.upper())) {
      return Optional.empty();
    }
    Runs runs =
        new Runs(
            parameters,
            problem.constraints().onParameters(),
            lower.clone(),
            upper.clone(),
            Math.min(most, MOST));
    long[] sizes =
        IntStream.range(0, lower.length)
            .mapToLong(i -> (long) count(parameters.get(i), lower[i], upper[i]))
            .toArray();
    return runs.add(0, 0, Arrays.stream(sizes).reduce(1, (a, b) -> a * b))
        ? Optional.of(new Grid(parameters, sizes, runs))
        : Optional.empty();
  }

  private static double count(Parameter parameter, double from, double to) {
    return from == to ? 1 : Math.rint((to - from) / parameter.step()) + 1;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public double[] point(int number) {
    int found = Arrays.binarySearch(before, number);
    int run = found >= 0 ? found : -found - 2;
    long reading = readings[run] + number - before[run];
    double[] point = new double[sizes.length];
    for (int i = point.length - 1; i >= 0; i--) {
      Parameter own = parameters.get(i);
      point[i] = own.nearest(own.lower() + own.step() * (double) (reading % sizes[i]));
      reading /= sizes[i];
    }
    return point;
  }

  /**
   * Finds the runs by halving boxes, and drops a box in which interval arithmetic shows a
   * constraint to be broken.
   */
  private static final class Runs {
    private final List<Parameter> parameters;
    private final List<Constraint> constraints;
    private final double[] lower;
    private final double[] upper;
    private final long most;
    private final LongStream.Builder readings = LongStream.builder();
    private final IntStream.Builder before = IntStream.builder();
    private long count;
    private long end = -1;
    private long boxes;

    Runs(
        List<Parameter> parameters,
        List<Constraint> constraints,
        double[] lower,
        double[] upper,
        long most) {
      this.parameters = parameters;
      this.constraints = constraints;
      this.lower = lower;
      this.upper = upper;
      this.most = most;
    }

    /**
     * Adds the present box, whose parameters before {@code axis} are fixed, and returns false past
     * a limit.
     */
    boolean add(int axis, long reading, long volume) {
      if (++boxes > LEAST_BOXES + BOXES_EACH * most) {
        return false;
      }
      for (Constraint constraint : constraints) {
        if (!(volume == 1 ? constraint.holds(lower) : constraint.mayHold(lower, upper))) {
          return true;
        }
      }
      if (volume == 1 || constraints.isEmpty()) {
        if (reading != end) {
          readings.add(reading);
          before.add((int) count);
        }
        end = reading + volume;
        count += volume;
        return count <= most;
      }
      double from = lower[axis];
      double to = upper[axis];
      if (from == to) {
        return add(axis + 1, reading, volume);
      }
      Parameter own = parameters.get(axis);
      double middle = own.nearest((from + to) / 2 - own.step() / 4);
      long first = volume / (long) count(own, from, to) * (long) count(own, from, middle);
      upper[axis] = middle;
      boolean fits = add(axis, reading, first);
      upper[axis] = to;
      lower[axis] = own.nearest(middle + own.step());
      fits = fits && add(axis, reading + first, volume - first);
      lower[axis] = from;
      return fits;
    }
  }
}
