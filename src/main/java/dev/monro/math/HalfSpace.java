package dev.monro.math;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.ojalgo.optimisation.Optimisation;
import org.ojalgo.optimisation.convex.ConvexSolver;

/** The points whose product with a normal is at most a limit, or equal to it. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record HalfSpace(double[] normal, double limit, boolean equality) {
  private static final double TOLERANCE = 1e-9;

  public double excess(double[] point) {
    return Vectors.dot(normal, point) - limit;
  }

  private double violation(double[] point) {
    return equality ? Math.abs(excess(point)) : excess(point);
  }

  /**
   * Returns the point nearest to 0 that is in all of them; null if there is none. Only those that
   * prove to matter go to the solver.
   */
  public static double @Nullable [] nearestToOrigin(List<HalfSpace> all, int size) {
    List<HalfSpace> waiting = new ArrayList<>();
    for (HalfSpace own : all) {
      double length = Vectors.length(own.normal);
      if (length > 0 && Double.isFinite(length)) {
        waiting.add(
            new HalfSpace(
                Vectors.of(size, i -> own.normal[i] / length), own.limit / length, own.equality));
      } else if (own.equality ? own.limit != 0 : !(own.limit >= 0)) {
        return null;
      }
    }
    List<HalfSpace> working = new ArrayList<>();
    double[] point = new double[size];
    while (true) {
      double[] at = point;
      double slack = 1e-3 * TOLERANCE * Vectors.largestMagnitude(at);
      Map<Boolean, List<HalfSpace>> broken =
          waiting.stream().collect(Collectors.partitioningBy(own -> own.violation(at) > slack));
      if (requireNonNull(broken.get(true)).isEmpty()) {
        return point;
      }
      working.addAll(broken.get(true));
      waiting = requireNonNull(broken.get(false));
      point = solve(working, size);
      if (point == null) {
        return null;
      }
    }
  }

  private static double @Nullable [] solve(List<HalfSpace> working, int size) {
    // Most often every one of them binds, and then the optimality conditions are linear.
    List<double[]> normals = working.stream().map(HalfSpace::normal).toList();
    double[] weights =
        Cholesky.solveGram(normals, Vectors.of(working.size(), k -> working.get(k).limit));
    double[] point = Vectors.combination(size, weights, normals);
    if (IntStream.range(0, weights.length).allMatch(k -> working.get(k).equality || weights[k] <= 0)
        && holdAt(working, point)) {
      return point;
    }
    double unit = working.stream().mapToDouble(own -> Math.abs(own.limit)).max().orElseThrow();
    ConvexSolver.Builder program = ConvexSolver.newBuilder(size);
    IntStream.range(0, size).forEach(i -> program.objective(i, i, 1));
    for (HalfSpace own : working) {
      if (own.equality) {
        program.equality(own.limit / unit, own.normal);
      } else {
        program.inequality(own.limit / unit, own.normal);
      }
    }
    // An active-set method can cycle among nearly parallel conditions. A limit on time would not
    // repeat.
    Optimisation.Options options = new Optimisation.Options();
    options.iterations_abort = 10 + 3 * (working.size() + size);
    Optimisation.Result result = program.build(options).solve();
    point = Vectors.of(size, i -> unit * result.doubleValue(i));
    return result.getState().isFeasible() && holdAt(working, point) ? point : null;
  }

  private static boolean holdAt(List<HalfSpace> all, double[] point) {
    double slack = 100 * TOLERANCE * Vectors.largestMagnitude(point);
    return all.stream().allMatch(own -> own.violation(point) <= slack);
  }
}
