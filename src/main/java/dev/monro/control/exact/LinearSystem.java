package dev.monro.control.exact;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Threads;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Solves x = b + A x for a chain A that ends. A narrow band is eliminated. Anything else goes to
 * van der Vorst's BiCGSTAB after a Gauss-Seidel sweep in depth-first order, which alone solves a
 * chain without loops.
 */
final class LinearSystem {
  /** A residual this small beside the solution is rounding. */
  static final double ROUNDING = 1e-14;

  /** That of eliminating about 600 states, whatever their moves. */
  private static final double SMALL_CHAIN_WORK = 2e8;

  private static final int RESTARTS = 40;
  private static final double MOST_WORK = 2e10;

  private final SparseMatrix matrix;
  private final @Nullable BandedLu factors;
  private int @Nullable [] order;

  LinearSystem(SparseMatrix matrix) {
    this(matrix, 0);
  }

  private LinearSystem(SparseMatrix matrix, double allowance) {
    this.matrix = matrix;
    this.factors = BandedLu.of(matrix, allowance);
  }

  /**
   * Eliminates any small chain, since one without a discount may end too rarely for iteration to
   * notice.
   */
  static LinearSystem undiscounted(SparseMatrix matrix) {
    return new LinearSystem(matrix, SMALL_CHAIN_WORK);
  }

  /**
   * Returns a bound on the error of a solution: its residual, times the most expected steps. Those
   * are bounded by any w that is seen to be at least 1 + A w. If rounding hides that, there is no
   * bound.
   *
   * @param rounding the most that rounding can change a residual
   */
  double errorOf(double[] x, double[] b, double rounding, double relativeRounding) {
    double[] steps = solve(Vectors.of(x.length, node -> 1), new double[x.length], 0.01);
    double longest = Vectors.largestMagnitude(steps);
    double progress = 1;
    double residual = 0;
    for (int node = 0; node < x.length; node++) {
      progress =
          Math.min(
              progress,
              Math.min(
                  steps[node],
                  steps[node] - matrix.dot(node, steps) - 2 * relativeRounding * longest));
      residual = Math.max(residual, Math.abs(b[node] + matrix.dot(node, x) - x[node]));
    }
    return residual + rounding == 0
        ? 0
        : progress > 0 ? (residual + rounding) * longest / progress : Double.POSITIVE_INFINITY;
  }

  boolean isDirect() {
    return factors != null;
  }

  /**
   * Returns the x with x = b + x A: the expected visits to each node, from the starting weights b.
   */
  double[] visits(double[] b) {
    if (factors == null) {
      return new LinearSystem(matrix.transposed()).solve(b);
    }
    double[] x = b.clone();
    factors.countVisits(x);
    return x;
  }

  double[] solve(double[] b) {
    return solve(b, new double[b.length], 0);
  }

  /**
   * Returns x, improved from a guess until the residual is within the tolerance or will shrink no
   * further.
   */
  double[] solve(double[] b, double[] guess, double tolerance) {
    if (factors != null) {
      double[] x = b.clone();
      factors.solve(x);
      return x;
    }
    double[] x = guess.clone();
    double[] best = guess;
    double least = Double.POSITIVE_INFINITY;
    int steps =
        (int)
            Scalars.clamp(
                MOST_WORK / RESTARTS / (4.0 * matrix.entries() + 20.0 * matrix.rows), 50, 20_000);
    for (int restart = 0, stalls = 0; restart < RESTARTS && stalls < 4; restart++) {
      double[] residual = Vectors.of(b.length, i -> b[i] + matrix.dot(i, x) - x[i]);
      double size = Vectors.largestMagnitude(residual);
      if (size <= Math.max(tolerance, ROUNDING * Vectors.largestMagnitude(x))) {
        return x;
      }
      stalls = size < 0.9 * least ? 0 : stalls + 1;
      if (size < least) {
        least = size;
        best = x.clone();
      }
      if (!Double.isFinite(size)) {
        break;
      }
      iterate(x, residual, Math.max(tolerance, ROUNDING * size) / 2, steps, restart);
    }
    return best;
  }

  private void iterate(double[] x, double[] residual, double tolerance, int steps, int restart) {
    int size = x.length;
    // A random shadow does not break down on a sparse right-hand side, as the usual one does.
    RandomStream random = StreamAddress.of(restart).open();
    double[] shadow = Vectors.of(size, i -> random.nextDouble() - 0.5);
    double[] direction = residual.clone();
    double[] image = new double[size];
    double[] smooth = new double[size];
    double[] step = new double[size];
    double rho = Vectors.dot(shadow, residual);
    for (int k = 0; k < steps; k++) {
      Threads.stopIfInterrupted();
      precondition(direction, step, image);
      double alpha = rho / Vectors.dot(shadow, image);
      if (!Double.isFinite(alpha) || move(x, residual, alpha, step, image) <= tolerance) {
        return;
      }
      precondition(residual, step, smooth);
      double omega = Vectors.dot(smooth, residual) / Vectors.dot(smooth, smooth);
      if (!Double.isFinite(omega)
          || move(x, residual, omega, step, smooth)
              <= Math.max(tolerance, ROUNDING / 2 * Vectors.largestMagnitude(x))) {
        return;
      }
      double next = Vectors.dot(shadow, residual);
      double beta = next / rho * alpha / omega;
      rho = next;
      for (int i = 0; i < size; i++) {
        direction[i] = residual[i] + beta * (direction[i] - omega * image[i]);
      }
    }
  }

  private static double move(
      double[] x, double[] residual, double length, double[] step, double[] image) {
    for (int i = 0; i < x.length; i++) {
      x[i] += length * step[i];
      residual[i] -= length * image[i];
    }
    return Vectors.largestMagnitude(residual);
  }

  /**
   * Sets {@code step} to one sweep's answer for the right-hand side, and {@code image} to (I - A)
   * times it.
   */
  private void precondition(double[] side, double[] step, double[] image) {
    if (order == null) {
      order = new StronglyConnectedComponents(matrix).order;
    }
    Arrays.fill(step, 0);
    for (int row : order) {
      double sum = side[row];
      double stay = 0;
      for (int k = matrix.start[row]; k < matrix.start[row + 1]; k++) {
        sum += matrix.value[k] * step[matrix.column[k]];
        if (matrix.column[k] == row) {
          stay += matrix.value[k];
        }
      }
      step[row] = sum / (1 - stay);
    }
    matrix.subtractProduct(step, image);
  }
}
