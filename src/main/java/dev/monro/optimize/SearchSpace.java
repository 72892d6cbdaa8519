package dev.monro.optimize;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The coordinates in which the numeric parameters are searched: 0 at the start, and in units of
 * their scales, after a logarithm where that is asked for, or where a real parameter's positive
 * bounds span orders of magnitude. Choices, and parameters that their bounds fix, have none.
 */
public final class SearchSpace {
  /** Bounds more than this many scales apart only stand for "no bound". */
  private static final double WIDEST_BOX = 1e9;

  /** Positive bounds this many times apart span orders of magnitude. */
  private static final double MAGNITUDES = 100;

  private final SimulationProblem problem;
  private final Parameter[] free;
  private final int[] positions;
  private final int[] choices;
  private final double[] lower;
  private final double[] upper;

  public SearchSpace(SimulationProblem problem) {
    this(problem, position -> false);
  }

  private SearchSpace(SimulationProblem problem, IntPredicate held) {
    List<Parameter> all = problem.parameters();
    this.problem = problem;
    this.positions =
        IntStream.range(0, all.size())
            .filter(i -> !all.get(i).isChoice() && all.get(i).lower() < all.get(i).upper())
            .filter(held.negate())
            .toArray();
    this.choices =
        IntStream.range(0, all.size())
            .filter(i -> all.get(i).choices().size() > 1 || held.test(i))
            .toArray();
    this.free = Arrays.stream(positions).mapToObj(all::get).toArray(Parameter[]::new);
    this.lower = Vectors.of(free.length, i -> coordinate(i, free[i].lower()));
    this.upper = Vectors.of(free.length, i -> coordinate(i, free[i].upper()));
  }

  /** Returns the space in which some of these coordinates count as choices. */
  public SearchSpace holding(int[] held) {
    return new SearchSpace(problem, at -> IntStream.of(held).anyMatch(i -> positions[i] == at));
  }

  /** Returns the position of a coordinate among the parameters. */
  public int position(int i) {
    return positions[i];
  }

  public SimulationProblem problem() {
    return problem;
  }

  public int size() {
    return free.length;
  }

  /** Returns the positions of the choices among the parameters. */
  public int[] choices() {
    return choices;
  }

  public int levels(int choice) {
    return problem.parameters().get(choice).choices().size();
  }

  public Parameter parameter(int i) {
    return free[i];
  }

  public double lower(int i) {
    return lower[i];
  }

  public double upper(int i) {
    return upper[i];
  }

  public double range(int i) {
    return upper[i] - lower[i];
  }

  public boolean isBounded(int i) {
    return range(i) < WIDEST_BOX;
  }

  public boolean isByFactors(int i) {
    return free[i].log()
        || (free[i].step() == 0
            && free[i].lower() > 0
            && free[i].upper() >= MAGNITUDES * free[i].lower());
  }

  double coordinate(int i, double value) {
    return isByFactors(i)
        ? StrictMath.log(value / free[i].start())
        : (value - free[i].start()) / free[i].scale();
  }

  /** Returns a parameter's value, neither rounded nor kept within its bounds. */
  public double value(int i, double coordinate) {
    return isByFactors(i)
        ? free[i].start() * StrictMath.exp(coordinate)
        : free[i].start() + coordinate * free[i].scale();
  }

  /** Returns how far it is from a coordinate to the next step; 0 for a continuous parameter. */
  public double grain(int i, double at) {
    return free[i].step() > 0 ? coordinate(i, value(i, at) + free[i].step()) - at : 0;
  }

  public double[] coordinates(double[] point) {
    return Vectors.of(free.length, i -> coordinate(i, point[positions[i]]));
  }

  /** Returns the point at some coordinates, unrounded, with the choices of another. */
  double[] relaxed(double[] coordinates, double[] choicesFrom) {
    double[] point = choicesFrom.clone();
    for (int i = 0; i < free.length; i++) {
      point[positions[i]] =
          coordinates[i] == lower[i]
              ? free[i].lower()
              : coordinates[i] == upper[i] ? free[i].upper() : value(i, coordinates[i]);
    }
    return point;
  }

  /** Returns the same within the bounds, and whole where it must be. */
  public double[] point(double[] coordinates, double[] choicesFrom) {
    return problem.feasible(relaxed(coordinates, choicesFrom));
  }

  public boolean sameChoices(double[] a, double[] b) {
    for (int choice : choices) {
      if (a[choice] != b[choice]) {
        return false;
      }
    }
    return true;
  }
}
