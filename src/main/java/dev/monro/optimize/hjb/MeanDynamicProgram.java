package dev.monro.optimize.hjb;

import dev.monro.math.PiecewiseLinear;
import dev.monro.math.Vectors;
import dev.monro.method.Search;
import dev.monro.method.Threads;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.util.FastMath;

/**
 * The dynamic program of {@link Hjb}. Its one iteration sweeps backwards, then follows the best
 * controls forwards.
 */
final class MeanDynamicProgram implements Search<double[]> {
  private static final int CONTROLS = 32;
  private static final int REFINEMENTS = 24;
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;

  /** How many scales from its start an unbounded control is searched. */
  private static final double UNBOUNDED = 1e4;

  private final MeanDynamics dynamics;
  private final SimulationProblem problem;
  private final int nodes;
  private final boolean graded;
  private double[] solution;
  private double estimate = Double.NaN;

  MeanDynamicProgram(MeanDynamics dynamics, SimulationProblem problem, int nodes, boolean graded) {
    this.dynamics = dynamics;
    this.problem = problem;
    this.nodes = nodes;
    this.graded = graded;
    this.solution = problem.start();
  }

  private record Choice(double control, double value) {}

  @Override
  public void advance() {
    int steps = problem.dimension();
    double[] highest = highestStates();
    List<DoubleUnaryOperator> values = new ArrayList<>(Collections.nCopies(steps + 1, state -> 0));
    for (int step = steps - 1; step > 0; step--) {
      Threads.stopIfInterrupted();
      int position = step;
      double[] mesh = mesh(highest[step]);
      values.set(
          step,
          new PiecewiseLinear(
              mesh,
              Vectors.of(nodes, k -> best(position, mesh[k], values.get(position + 1)).value())));
    }
    double[] controls = new double[steps];
    double state = dynamics.initialState();
    double total = 0;
    for (int step = 0; step < steps; step++) {
      controls[step] = best(step, state, values.get(step + 1)).control();
      MeanDynamics.MeanStep mean = dynamics.meanStep(step, state, controls[step]);
      total += mean.cost();
      state = mean.next();
    }
    solution = problem.project(controls);
    estimate = total;
  }

  /** Returns the highest mean state that each step can start from. */
  private double[] highestStates() {
    double[] highest = new double[problem.dimension()];
    highest[0] = dynamics.initialState();
    for (int step = 0; step + 1 < highest.length; step++) {
      highest[step + 1] =
          Math.max(
              dynamics.meanStep(step, highest[step], control(step, 0)).next(),
              dynamics.meanStep(step, highest[step], control(step, 1)).next());
    }
    return highest;
  }

  private double[] mesh(double highest) {
    double scale = dynamics.stateScale();
    double top = Math.max(highest, scale);
    return Vectors.of(
        nodes,
        k ->
            graded
                ? scale * FastMath.sinh(FastMath.asinh(top / scale) * k / (nodes - 1))
                : top * k / (nodes - 1));
  }

  /** Maps [0, 1] onto a control's range, finely near its start and coarsely far away. */
  private double control(int step, double place) {
    Parameter parameter = problem.parameters().get(step);
    double reach = UNBOUNDED * parameter.scale();
    double lower =
        Double.isFinite(parameter.lower()) ? parameter.lower() : parameter.start() - reach;
    double upper =
        Double.isFinite(parameter.upper()) ? parameter.upper() : parameter.start() + reach;
    if (place == 0 || place == 1) {
      return place == 0 ? lower : upper;
    }
    double from = FastMath.asinh((lower - parameter.start()) / parameter.scale());
    double to = FastMath.asinh((upper - parameter.start()) / parameter.scale());
    return parameter.start() + parameter.scale() * FastMath.sinh(from + place * (to - from));
  }

  /** Scans the whole range, since the cost need not be convex, then refines by golden section. */
  private Choice best(int step, double state, DoubleUnaryOperator future) {
    DoubleFunction<Choice> at =
        place -> {
          double control = control(step, place);
          MeanDynamics.MeanStep mean = dynamics.meanStep(step, state, control);
          return new Choice(control, mean.cost() + future.applyAsDouble(mean.next()));
        };
    Choice best = at.apply(0);
    int index = 0;
    for (int k = 1; k <= CONTROLS; k++) {
      Choice choice = at.apply((double) k / CONTROLS);
      if (choice.value() < best.value()) {
        best = choice;
        index = k;
      }
    }
    double near = Math.max(0, index - 1.0) / CONTROLS;
    double far = Math.min(CONTROLS, index + 1.0) / CONTROLS;
    double middle = near + GOLDEN * (far - near);
    Choice inner = at.apply(middle);
    for (int k = 0; k < REFINEMENTS; k++) {
      double probe = near + GOLDEN * (middle - near);
      Choice choice = at.apply(probe);
      if (choice.value() < inner.value()) {
        far = middle;
        middle = probe;
        inner = choice;
      } else {
        near = far;
        far = probe;
      }
    }
    return inner.value() < best.value() ? inner : best;
  }

  @Override
  public double[] solution() {
    return solution;
  }

  @Override
  public double estimate() {
    return estimate;
  }

  @Override
  public boolean isFinished() {
    return !Double.isNaN(estimate);
  }
}
