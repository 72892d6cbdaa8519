package dev.monro.testing;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.List;

/** The networks of Ata, Harrison and Si, "Drift Control of High-Dimensional RBM". */
public final class Networks {
  public static final List<String> CONTROLS =
      List.of(
          "lower = 0, upper = 2, control-cost = 1",
          "lower = 0, upper = 10, control-cost = 1",
          "quadratic-cost = 1, nominal = 1");

  private Networks() {}

  public static String parallel(int buffers) {
    return "model = network, holding-cost = 2, buffers = " + buffers;
  }

  /**
   * Returns the least long-run cost of two buffers with unit noise and controls from 0 to 2 at a
   * cost of 1, by relative value iteration on a Markov chain (Kushner and Dupuis, "Numerical
   * Methods for Stochastic Control Problems in Continuous Time"). Two grids are extrapolated to a
   * width of zero.
   */
  public static double optimumOnAGrid(double forward, double back, double[] holding) {
    return 2 * onAGrid(forward, back, holding, 0.05) - onAGrid(forward, back, holding, 0.1);
  }

  private static double onAGrid(double forward, double back, double[] holding, double width) {
    int top = (int) Math.round(4 / width);
    double time = width * width / 2.5;
    double[][] values = new double[top + 3][top + 3];
    double[][] next = new double[top + 3][top + 3];
    for (int sweep = 0; sweep < 12 / time; sweep++) {
      for (int n = 1; n <= top + 1; n++) {
        values[0][n] = (1 - forward) * values[1][n] + forward * values[1][Math.max(1, n - 1)];
        values[n][0] = (1 - back) * values[n][1] + back * values[Math.max(1, n - 1)][1];
        values[top + 2][n] = values[top + 1][n];
        values[n][top + 2] = values[n][top + 1];
      }
      for (int i = 1; i <= top + 1; i++) {
        for (int j = 1; j <= top + 1; j++) {
          double curvature =
              values[i + 1][j]
                  + values[i - 1][j]
                  + values[i][j + 1]
                  + values[i][j - 1]
                  - 4 * values[i][j];
          double first = 1 - (values[i + 1][j] - values[i - 1][j]) / (2 * width);
          double second = 1 - (values[i][j + 1] - values[i][j - 1]) / (2 * width);
          next[i][j] =
              values[i][j]
                  + time
                      * (curvature / (2 * width * width)
                          + width * (holding[0] * (i - 1) + holding[1] * (j - 1))
                          + (first < 0 ? 2 * first : 0)
                          + (second < 0 ? 2 * second : 0));
        }
      }
      double[][] before = values;
      values = next;
      next = before;
    }
    return (values[1][1] - next[1][1]) / time;
  }

  /** One buffer feeds so many others in equal shares. */
  public static String feedForward(int others) {
    double share = 1.0 / others;
    double[][] routing = new double[others + 1][others + 1];
    double[][] covariance = new double[others + 1][];
    Arrays.fill(routing[0], 1, others + 1, share);
    Arrays.setAll(
        covariance,
        i -> Vectors.of(others + 1, j -> i == j ? 1 : i == 0 || j == 0 ? 0 : -share * share));
    return "model = network, routing = "
        + Arrays.deepToString(routing)
        + ", covariance = "
        + Arrays.deepToString(covariance)
        + ", holding-cost = "
        + Arrays.toString(Vectors.of(others + 1, i -> i == 0 ? 2 : 1.9));
  }
}
