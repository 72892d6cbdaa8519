package dev.monro.network;

import dev.monro.control.approximate.Network;
import dev.monro.lanes.LaneKernel;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.gradient.Adam;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Adam on pathwise gradients of a policy. Control k is u + unit exp(g) (a + b (z / level - 1)),
 * where u and the levels are the approximation's. The gain g is redundant, but lets a policy
 * sharpen towards a switch without moving it. A neural policy is first trained as a linear one.
 */
final class Training implements Search<FeedbackPolicy> {
  private static final double RATE = 0.03;
  private static final double NETWORK_RATE = 0.003;

  /** The share of the run before the network joins in. */
  private static final double LINEAR_SHARE = 0.5;

  private final NetworkProblem problem;
  private final Approximation usual;
  private final PolicyForm form;
  private final RunContext run;
  private final int blocks;
  private final int size;
  private final double[] units;
  private final double[] levels;
  private final Adam adam;
  private final @Nullable Adam networkAdam;

  /** For each control its b, a and g. */
  private double[] point;

  private double[] weights;
  private long iteration;
  private double estimate = Double.NaN;

  Training(NetworkProblem problem, PolicyForm form, RunContext run, int blocks) {
    this.problem = problem;
    this.usual = problem.approximation;
    this.form = form;
    this.run = run;
    this.blocks = blocks;
    this.size = problem.dynamics.buffers();
    this.units = Vectors.of(usual.control.length, usual::unit);
    this.levels = Vectors.of(size, usual::level);
    this.point = new double[units.length * (size + 2)];
    double[] rates = new double[point.length];
    for (int k = 0; k < units.length; k++) {
      int first = k * (size + 2);
      rates[first + size] = RATE;
      for (int i = 0; i < size && form != PolicyForm.CONSTANT; i++) {
        // A control on its bound has no gradient, so each begins by leaning against its own
        // buffers.
        point[first + i] = Math.signum(problem.dynamics.control()[i][k]) / 2;
        rates[first + i] = point[first + i] != 0 ? RATE : RATE / Math.sqrt(size);
        rates[first + size + 1] = RATE;
      }
    }
    this.adam = new Adam(rates, Double.POSITIVE_INFINITY, run::progress, true);
    boolean neural = form == PolicyForm.NEURAL;
    double[] scales = neural ? weightScales() : new double[0];
    double[] initial =
        neural
            ? Network.flat(
                Network.initial(
                    size, units.length, run.stream(StreamPurpose.CALIBRATION, 0).open()))
            : scales;
    this.weights = Vectors.of(scales.length, i -> scales[i] * initial[i]);
    this.networkAdam =
        neural
            ? new Adam(
                Vectors.times(NETWORK_RATE, scales),
                Double.POSITIVE_INFINITY,
                done -> Math.max(0, run.progress(iteration) - LINEAR_SHARE) / (1 - LINEAR_SHARE),
                true)
            : null;
  }

  /**
   * Returns the size of each weight that puts the network's inputs and outputs in their own units.
   */
  private double[] weightScales() {
    float[][][] scales = Network.zeros(size, units.length);
    for (int layer = 0; layer < scales.length; layer++) {
      for (int row = 0; row < scales[layer].length; row++) {
        for (int column = 0; column < scales[layer][row].length; column++) {
          scales[layer][row][column] =
              (float)
                  (layer == scales.length - 1
                      ? units[column]
                      : layer == 0 && row < size ? 1 / levels[row] : 1);
        }
      }
    }
    return Network.flat(scales);
  }

  private double gain(int k) {
    return units[k] * StrictMath.exp(point[k * (size + 2) + size + 1]);
  }

  private boolean hasNetwork() {
    return networkAdam != null && run.progress(iteration) >= LINEAR_SHARE;
  }

  @Override
  public FeedbackPolicy solution() {
    double[] intercepts = new double[units.length];
    double[][] slopes = new double[units.length][];
    for (int k = 0; k < units.length; k++) {
      int first = k * (size + 2);
      double gain = gain(k);
      slopes[k] = Vectors.of(size, i -> gain * point[first + i] / levels[i]);
      intercepts[k] =
          usual.control[k] + gain * point[first + size] - Vectors.dot(slopes[k], levels);
      intercepts[k] =
          form == PolicyForm.CONSTANT ? problem.costs.clamp(k, intercepts[k]) : intercepts[k];
    }
    return new FeedbackPolicy(
        intercepts,
        slopes,
        problem.costs.lower(),
        problem.costs.upper(),
        hasNetwork() ? Network.shaped(size, units.length, weights) : new float[0][][]);
  }

  @Override
  public void advance() {
    NetworkProblem own = problem;
    FeedbackPolicy policy = solution();
    StreamAddress address = run.stream(StreamPurpose.SAMPLES, iteration);
    run.budget().spend((long) blocks * LaneKernel.WIDTH * PathGradient.steps(problem));
    GradientEstimate found =
        GradientEstimate.of(
            run
                .cluster()
                .run(
                    blocks,
                    block -> Moments.single(PathGradient.of(own, policy, address.child(block))))
                .stream()
                .reduce(Moments::merge)
                .orElseThrow());
    if (!Vectors.allFinite(found.mean())) {
      throw new ReplicationFailure(
          "the gradient overflowed at iteration "
              + iteration
              + ". Lower time-step, or measure in other units.");
    }
    estimate = found.value();
    if (networkAdam != null && policy.isNeural()) {
      double[] ofWeights =
          Arrays.copyOfRange(found.mean(), units.length * (size + 1), found.mean().length);
      weights =
          networkAdam.next(
              weights, new GradientEstimate(estimate, ofWeights, ofWeights), iteration);
    }
    double[] gradient = byParameters(found.mean());
    point = adam.next(point, new GradientEstimate(estimate, gradient, gradient), iteration++);
    for (int k = 0; k < units.length && form == PolicyForm.CONSTANT; k++) {
      int at = k * (size + 2) + size;
      point[at] =
          units[k] == 0
              ? 0
              : (problem.costs.clamp(k, usual.control[k] + units[k] * point[at]) - usual.control[k])
                  / units[k];
    }
  }

  /** The chain rule, from the derivatives by the slopes and intercepts. */
  private double[] byParameters(double[] given) {
    double[] gradient = new double[point.length];
    for (int k = 0; k < units.length; k++) {
      int first = k * (size + 2);
      double gain = gain(k);
      double ofIntercept = given[k * (size + 1) + size];
      for (int i = 0; i <= size; i++) {
        gradient[first + i] =
            gain * (i == size ? ofIntercept : given[k * (size + 1) + i] / levels[i] - ofIntercept);
        gradient[first + size + 1] += point[first + i] * gradient[first + i];
      }
    }
    return gradient;
  }

  @Override
  public double estimate() {
    return estimate;
  }
}
