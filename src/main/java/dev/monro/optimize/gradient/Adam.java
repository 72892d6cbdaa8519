package dev.monro.optimize.gradient;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.method.RunContext;
import java.util.function.LongToDoubleFunction;

/**
 * Kingma and Ba, "Adam: A Method for Stochastic Optimization": x -= rate m / sqrt(v), where m and v
 * are running means of the gradient and of its square. It has no epsilon, so the scale of the cost
 * does not matter.
 *
 * <p>With a calibrated rate it departs from the paper in four ways. Its momentum is shorter where a
 * budget allows few iterations. The rate falls to zero as the run ends. A coordinate whose gradient
 * keeps its sign speeds up until the sign turns, so that a distant optimum is reached. And v is
 * never far above the recent squares, so that a steep start does not slow the rest of the run.
 */
public final class Adam implements StepRule {
  private static final double MOMENTUM = 0.9;
  private static final double MEMORIES_IN_A_RUN = 10;
  private static final double MEMORY = 0.98;
  private static final double SHORT_MEMORY = 0.85;
  private static final double MOST_ABOVE_RECENT = 4;
  private static final double STEADY = 0.5;
  private static final double SPEED_UP = 1.1;
  private static final double SLOW_DOWN = 0.8;
  private static final double MOST_BOOST = 1e3;

  private final double[] rates;
  private final LongToDoubleFunction progress;
  private final boolean adaptive;
  private final double momentum;
  private final double[] mean;
  private final double[] square;
  private final double[] recent;
  private final double[] boost;
  private double meanWeight;
  private double squareWeight;

  Adam(double[] rates, RunContext run, boolean adaptive) {
    this(
        rates,
        adaptive && run.budget().isLimited()
            ? (double) run.plannedIterations()
            : Double.POSITIVE_INFINITY,
        run::progress,
        adaptive);
  }

  /** Takes the iterations that a budget allows, and the share of the run that lies before each. */
  public Adam(double[] rates, double iterations, LongToDoubleFunction progress, boolean adaptive) {
    this.rates = rates;
    this.progress = progress;
    this.adaptive = adaptive;
    // Momentum that outlasts a short budget would carry the run past the optimum, with no time to
    // return.
    this.momentum = Scalars.clamp(1 - MEMORIES_IN_A_RUN / iterations, 0, MOMENTUM);
    this.mean = new double[rates.length];
    this.square = new double[rates.length];
    this.recent = new double[rates.length];
    this.boost = Vectors.of(rates.length, i -> 1);
  }

  @Override
  public double[] next(double[] point, GradientEstimate gradient, long iteration) {
    meanWeight += (1 - momentum) * (1 - meanWeight);
    squareWeight += (1 - MEMORY) * (1 - squareWeight);
    double left = 1 - progress.applyAsDouble(iteration);
    double annealing = adaptive ? Math.max(1e-4, left * left) : 1;
    double[] next = point.clone();
    for (int i = 0; i < next.length; i++) {
      double g = gradient.mean()[i];
      mean[i] += (1 - momentum) * (g - mean[i]);
      square[i] += (1 - MEMORY) * (g * g - square[i]);
      if (adaptive) {
        recent[i] +=
            (iteration == 0 ? 1 : 1 - Math.min(SHORT_MEMORY, momentum)) * (g * g - recent[i]);
        square[i] = Math.min(square[i], MOST_ABOVE_RECENT * recent[i] * squareWeight);
      }
      double direction =
          square[i] == 0 ? 0 : mean[i] / meanWeight / Math.sqrt(square[i] / squareWeight);
      if (adaptive) {
        direction = Scalars.clamp(direction, -1, 1);
        boolean steady = Math.abs(direction) > STEADY && g * direction > 0 && meanWeight > 0.5;
        boost[i] = Scalars.clamp(boost[i] * (steady ? SPEED_UP : SLOW_DOWN), 1, MOST_BOOST);
      }
      next[i] -= rates[i] * boost[i] * annealing * direction;
    }
    return next;
  }
}
