package dev.monro.network;

import dev.monro.control.approximate.Network;
import dev.monro.lanes.LaneKernel;
import dev.monro.lanes.Lanes;
import dev.monro.lanes.LinearMap;
import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Paths of a network under a policy, from empty buffers. Controls are held over a step, and each
 * buffer is reflected at the minimum of its Brownian bridge, which is exact for a buffer alone.
 *
 * <p>A push at one buffer takes from those that it feeds. So a trial reflection finds the pushes,
 * and a second one allows for them. What the pushes then change by is passed on in the next step,
 * so that nothing is lost around a cycle. The error is of the order of the step.
 */
final class NetworkPaths {
  /** A float holds the sums of this many steps. */
  private static final int STRETCH = 16;

  final float[][] levels;

  /**
   * The controls before their bounds, less the approximation's: a large rate would swallow their
   * digits.
   */
  final float[][] wanted;

  /**
   * dZ'/dW of the last step's reflection and of its trial, as {@link LaneKernel#advanceWithSlopes}
   * notes them.
   */
  final float[][] slopes;

  final float[][] trialSlopes;

  final float[] lower;
  final float[] upper;
  final @Nullable Network network;

  private final NetworkProblem problem;
  private final LaneKernel kernel;
  private final float[][] exponentials;
  private final float[] bridges;
  private final float[][] controls;
  private final float[][] moves;
  private final float[][] trial;

  /** The latest steps' weighted levels, and last what their controls cost. */
  private final float[][] recent;

  private final float[] spent;

  /**
   * The same of the steps before. A float would round a control's constant cost the same way each
   * time.
   */
  private final double[][] totals;

  private int steps;
  private final LinearMap decide;
  private final LinearMap move;
  private final List<LinearMap> allowForPushes;
  private final @Nullable LinearMap push;

  NetworkPaths(
      NetworkProblem problem,
      FeedbackPolicy policy,
      double step,
      Lanes lanes,
      float[][] normals,
      float[][] exponentials) {
    Dynamics dynamics = problem.dynamics;
    double[] usual = problem.approximation.control;
    int size = dynamics.buffers();
    this.problem = problem;
    this.kernel = lanes.kernel;
    this.exponentials = exponentials;
    this.network = policy.isNeural() ? new Network(policy.layers()) : null;
    this.bridges = floats(size, i -> 2 * step * dynamics.variance(i));
    this.lower = floats(usual.length, k -> policy.lower()[k] - usual[k]);
    this.upper = floats(usual.length, k -> policy.upper()[k] - usual[k]);
    this.levels = lanes.rows(size);
    this.slopes = lanes.rows(size);
    this.trialSlopes = lanes.rows(dynamics.isRouted() ? size : 0);
    this.recent = lanes.rows(size + 1);
    this.totals = new double[size + 1][LaneKernel.WIDTH];
    this.moves = lanes.rows(size);
    this.trial = lanes.rows(size);
    this.wanted = lanes.rows(usual.length);
    this.controls = lanes.rows(usual.length);
    this.spent = recent[size];
    float[][] trialPushes = lanes.rows(size);
    float[][] pushes = lanes.rows(size);
    LinearMap.Matrix taken = (i, j) -> -dynamics.routing()[j][i];
    this.decide =
        new LinearMap(lanes, wanted)
            .plus(k -> policy.intercepts()[k] - usual[k])
            .plus((k, i) -> policy.slopes()[k][i], levels);
    this.move =
        new LinearMap(lanes, moves)
            .plus(i -> step * dynamics.drift(i, usual))
            .plus((i, k) -> -step * dynamics.control()[i][k], controls)
            .plus(Math.sqrt(step), normals)
            .plus(taken, pushes);
    // In this order of terms, a push that is not needed is exactly zero.
    this.allowForPushes =
        List.of(
            new LinearMap(lanes, trialPushes).plus(-1, levels).plus(-1, moves).plus(1, trial),
            new LinearMap(lanes, moves).plus(1, moves).plus(taken, trialPushes),
            new LinearMap(lanes, pushes).plus(-1, levels).plus(-1, moves));
    this.push =
        dynamics.isRouted()
            ? new LinearMap(lanes, pushes).plus(1, pushes).plus(1, levels).plus(-1, trialPushes)
            : null;
  }

  private static float[] floats(int length, IntToDoubleFunction entry) {
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) entry.applyAsDouble(i);
    }
    return values;
  }

  /** Chooses the controls, and pays for them with a weight. */
  void decide(double weight) {
    decide.apply();
    for (int lane = 0; network != null && lane < spent.length; lane++) {
      float[] outputs = consult(network, lane);
      for (int k = 0; k < outputs.length; k++) {
        wanted[k][lane] += outputs[k];
      }
    }
    for (int k = 0; k < wanted.length; k++) {
      kernel.clamp(
          wanted[k],
          lower[k],
          upper[k],
          (float) (weight * problem.costs.slope(k, problem.approximation.control[k])),
          (float) (weight * problem.costs.quadratic()[k]),
          controls[k],
          spent);
    }
  }

  /** Runs the network on one path's levels. */
  float[] consult(Network own, int lane) {
    for (int i = 0; i < levels.length; i++) {
      own.inputs()[i] = levels[i][lane];
    }
    return own.forward();
  }

  /** Takes a step under the chosen controls, and adds the new levels with a weight. */
  void advance(double weight) {
    move.apply();
    if (push != null) {
      for (int i = 0; i < levels.length; i++) {
        System.arraycopy(levels[i], 0, trial[i], 0, spent.length);
        kernel.advanceWithSlopes(
            new LaneKernel.Step(0, 1, bridges[i], 0),
            moves[i],
            exponentials[i],
            trial[i],
            recent[i],
            trialSlopes[i]);
      }
      allowForPushes.forEach(LinearMap::apply);
    }
    for (int i = 0; i < levels.length; i++) {
      kernel.advanceWithSlopes(
          new LaneKernel.Step(0, 1, bridges[i], (float) weight),
          moves[i],
          exponentials[i],
          levels[i],
          recent[i],
          slopes[i]);
    }
    if (push != null) {
      push.apply();
    }
    if (++steps % STRETCH == 0) {
      addUp();
    }
  }

  private void addUp() {
    for (int i = 0; i < totals.length; i++) {
      for (int lane = 0; lane < spent.length; lane++) {
        totals[i][lane] += recent[i][lane];
      }
      Arrays.fill(recent[i], 0);
    }
  }

  /**
   * Returns each path's score and then its mean level in each buffer, once the weights have added
   * up to 1.
   */
  double[][] results() {
    addUp();
    double[] usual = problem.approximation.control;
    double fixed =
        IntStream.range(0, usual.length).mapToDouble(k -> problem.costs.of(k, usual[k])).sum();
    List<double[]> means = List.of(totals).subList(0, levels.length);
    double[] holding = Vectors.combination(spent.length, problem.costs.holding(), means);
    double[] scores =
        Vectors.of(
            spent.length,
            lane -> problem.duration() * (fixed + totals[levels.length][lane] + holding[lane]));
    return Stream.concat(Stream.of(scores), means.stream()).toArray(double[][]::new);
  }
}
