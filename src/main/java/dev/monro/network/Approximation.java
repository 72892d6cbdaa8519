package dev.monro.network;

import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.function.DoubleUnaryOperator;

/**
 * A network as if each buffer were alone: Brownian motion with variance s, reflected at zero, that
 * drains at the rate g of its workload. Discounted at r, its mean is s / (g + sqrt(g^2 + 2rs)).
 * That is exact for one buffer, and in the long run for a product form (Harrison and Williams,
 * "Brownian Models of Open Queueing Networks with Homogeneous Customer Populations"). It gives
 * training its start and its scales, and never a score.
 */
final class Approximation implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int SWEEPS = 60;
  private static final int HALVINGS = 50;

  /** A buffer without noise, or without a cost, is given this share of the largest. */
  private static final double TRACE = 0.01;

  /** The time step, as a share of the time in which a buffer's noise crosses its usual level. */
  private static final double STEP_SHARE = 0.02;

  private final Dynamics dynamics;
  private final Dynamics workloads;
  private final Costs costs;
  private final double[] variances;
  private final double[] holding;
  private final double[] relaxations;

  /** The constant control that is best by this approximation. */
  final double[] control;

  /** The buffers that overflow even under the safest control. */
  final int[] overloaded;

  Approximation(Dynamics dynamics, Costs costs) {
    this.dynamics = dynamics;
    this.workloads = dynamics.workloads();
    this.costs = costs;
    int size = dynamics.buffers();
    double[] visits = dynamics.passing(Vectors.of(size, i -> 1));
    // In a cycle a workload varies far more than any buffer, and its buffers share that.
    this.variances =
        withTraces(
            Vectors.of(
                size, i -> Math.max(dynamics.variance(i), workloads.variance(i) / visits[i])));
    this.holding = withTraces(costs.holding());
    this.control = Stability.safestControl(workloads, variances, costs);
    this.overloaded = Stability.overloaded(workloads, control).toArray();
    for (int k = 0;
        k < SWEEPS * control.length && (overloaded.length == 0 || costs.discountRate() > 0);
        k++) {
      improve(k % control.length);
    }
    double[] journeys = dynamics.passing(Vectors.of(size, i -> memory(i, dynamics.variance(i))));
    // A buffer fills only once those before it have, however steady its workload is.
    this.relaxations =
        Vectors.of(
            size,
            i ->
                Math.max(
                    memory(i, Math.max(variances[i], workloads.variance(i))),
                    1 / (1 / journeys[i] + 2 * costs.discountRate())));
  }

  private static double[] withTraces(double[] values) {
    return Vectors.of(
        values.length, i -> values[i] > 0 ? values[i] : TRACE * Vectors.largestMagnitude(values));
  }

  /**
   * The cost is convex, so coordinate descent finds its minimum, by bisection on each derivative.
   */
  private void improve(int k) {
    double[] drains = Vectors.of(variances.length, this::drain);
    double from = control[k];
    DoubleUnaryOperator slope =
        value -> {
          double sum = costs.slope(k, value);
          for (int i = 0; i < drains.length; i++) {
            double effect = workloads.control()[i][k];
            double drain = drains[i] + effect * (value - from);
            sum -= effect == 0 ? 0 : holding[i] * effect * mean(i, drain) / speed(i, drain);
          }
          return sum;
        };
    double downhill = -Math.signum(slope.applyAsDouble(from));
    double near = from;
    double far = from;
    for (int n = 0; n < HALVINGS && downhill * slope.applyAsDouble(far) < 0; n++) {
      near = far;
      far = costs.clamp(k, from + downhill * Math.scalb(unit(k), n));
      if (far == near) {
        break;
      }
    }
    for (int n = 0; n < HALVINGS && far != near; n++) {
      double middle = (near + far) / 2;
      if (downhill * slope.applyAsDouble(middle) < 0) {
        near = middle;
      } else {
        far = middle;
      }
    }
    control[k] = near;
  }

  private double drain(int buffer) {
    return -workloads.drift(buffer, control);
  }

  private double speed(int buffer, double drain) {
    return Math.sqrt(drain * drain + 2 * costs.discountRate() * variances[buffer]);
  }

  private double mean(int buffer, double drain) {
    return variances[buffer] / (drain + speed(buffer, drain));
  }

  double level(int buffer) {
    return mean(buffer, drain(buffer));
  }

  /** Returns the time over which a buffer remembers its level, or the discount lets that matter. */
  double relaxation(int buffer) {
    return relaxations[buffer];
  }

  private double memory(int buffer, double variance) {
    double drain = Math.max(0, drain(buffer));
    return variance == 0 ? 0 : 1 / (drain * drain / variance + 2 * costs.discountRate());
  }

  /** Returns a change in a control that matters. */
  double unit(int k) {
    double unit = costs.range(k);
    for (int i = 0; i < variances.length; i++) {
      double effect = Math.abs(workloads.control()[i][k]);
      unit = effect == 0 ? unit : Math.min(unit, speed(i, drain(i)) / effect);
    }
    return Double.isFinite(unit) ? unit : 0;
  }

  /**
   * Returns a step that resolves the buffers, by their share of the cost, and in which no control
   * outruns the noise.
   */
  double timeStep() {
    double cost = 0;
    double pace = 0;
    double longest = Double.POSITIVE_INFINITY;
    for (int i = 0; i < variances.length; i++) {
      double speed = speed(i, Math.max(0, drain(i)));
      cost += holding[i] * level(i);
      pace += holding[i] * level(i) * speed * speed / variances[i];
      for (int k = 0; k < control.length && dynamics.variance(i) > 0; k++) {
        double effect = Math.abs(dynamics.control()[i][k]);
        // Under a quadratic cost, feedback uses a few times the cube root of h s / q.
        double reach =
            effect == 0
                ? 0
                : Math.min(
                    effect * costs.range(k),
                    5
                        * StrictMath.cbrt(
                            holding[i]
                                * dynamics.variance(i)
                                * effect
                                * effect
                                / costs.quadratic()[k]));
        longest =
            Double.isFinite(reach)
                ? Math.min(longest, dynamics.variance(i) / (2 * reach * reach))
                : longest;
      }
    }
    return Math.min(STEP_SHARE * cost / pace, longest);
  }
}
