package dev.monro.network;

import dev.monro.control.approximate.Network;
import dev.monro.lanes.LaneKernel;
import dev.monro.lanes.Lanes;
import dev.monro.lanes.LinearMap;
import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The pathwise gradient of the cost by a policy's numbers, on one block of paths. The backward pass
 * finds what each decision does to all later costs, through the reflections and the feedback. As in
 * the policy gradient theorem, decisions are then weighted by the share of time that they stand
 * for. The last ones get none, since the paths end before their effects do.
 */
final class PathGradient {
  /** New rows for each block would keep the collector busy. */
  private static final ThreadLocal<SoftReference<float[][]>> TAPE =
      ThreadLocal.withInitial(() -> new SoftReference<>(new float[0][]));

  private final NetworkProblem problem;
  private final FeedbackPolicy policy;
  private final Noise noise;
  private final Lanes lanes;
  private final NetworkPaths paths;

  /**
   * The derivatives of later costs by the levels, by the step's free increments, and by its
   * controls.
   */
  private final float[][] ofLevels;

  private final float[][] ofMoves;
  private final float[][] ofControls;

  /** For each control, the derivatives by its slopes and then by its intercept. */
  private final float[][] linear;

  private final float[][][] neural;

  /** The levels and a 1, with a row for each path; and room for the terms of a sum over paths. */
  private final float[][] states;

  private final float[][] terms = new float[LaneKernel.WIDTH + 1][];
  private final float[] factors = new float[LaneKernel.WIDTH + 1];

  private PathGradient(NetworkProblem problem, FeedbackPolicy policy, StreamAddress address) {
    int size = problem.dynamics.buffers();
    int controls = problem.dynamics.controls();
    this.problem = problem;
    this.policy = policy;
    this.noise = new Noise(problem.dynamics, address);
    this.lanes = noise.lanes;
    this.paths =
        new NetworkPaths(
            problem, policy, problem.timeStep, lanes, noise.normals, noise.exponentials);
    this.ofLevels = lanes.rows(size);
    this.ofMoves = lanes.rows(size);
    this.ofControls = lanes.rows(controls);
    this.linear = new float[controls][Lanes.padded(size + 1)];
    this.neural = policy.isNeural() ? Network.zeros(size, controls) : new float[0][][];
    this.states = new float[LaneKernel.WIDTH][Lanes.padded(size + 1)];
    Arrays.stream(states).forEach(state -> state[size] = 1);
  }

  static int steps(NetworkProblem problem) {
    return (int) Math.round(NetworkProblem.WINDOW * problem.settling / problem.timeStep);
  }

  /**
   * Returns the means of the derivatives by each control's slopes and intercept, then of those by
   * the network's weights, and last of the cost.
   */
  static double[] of(NetworkProblem problem, FeedbackPolicy policy, StreamAddress address) {
    return new PathGradient(problem, policy, address).run();
  }

  private double[] run() {
    int steps = steps(problem);
    int decisive = steps * 2 / 3;
    double[] shares =
        Vectors.of(
            steps,
            step ->
                step < decisive ? problem.share(step, problem.timeStep, steps / 6, decisive) : 0);
    float[][] before =
        Stream.of(paths.levels, paths.wanted).flatMap(Arrays::stream).toArray(float[][]::new);
    float[][] kept =
        Stream.of(before, paths.slopes, paths.trialSlopes)
            .flatMap(Arrays::stream)
            .toArray(float[][]::new);
    float[][] tape = TAPE.get().get();
    if (tape == null || tape.length < steps * kept.length) {
      tape = lanes.rows(steps * kept.length);
      TAPE.set(new SoftReference<>(tape));
    }
    for (int step = 0; step < steps; step++) {
      noise.draw();
      paths.decide(shares[step]);
      copy(kept, 0, tape, step * kept.length, before.length);
      paths.advance(shares[step]);
      copy(
          kept,
          before.length,
          tape,
          step * kept.length + before.length,
          kept.length - before.length);
    }
    List<Runnable> stepBack = stepBack();
    for (int step = steps - 1; step >= 0; step--) {
      copy(tape, step * kept.length, kept, 0, kept.length);
      stepBack.forEach(Runnable::run);
      credit((float) (shares[step] * problem.duration() / problem.timeStep / LaneKernel.WIDTH));
    }
    DoubleStream.Builder means = DoubleStream.builder();
    for (float[] row : linear) {
      IntStream.rangeClosed(0, ofLevels.length).forEach(i -> means.add(row[i]));
    }
    Arrays.stream(Network.flat(neural)).forEach(means);
    return means.add(Vectors.mean(paths.results()[0])).build().toArray();
  }

  private static void copy(float[][] from, int first, float[][] to, int place, int count) {
    for (int k = 0; k < count; k++) {
      System.arraycopy(from[first + k], 0, to[place + k], 0, LaneKernel.WIDTH);
    }
  }

  /** Returns the transposes of what {@link NetworkPaths} does in a step, in reverse order. */
  private List<Runnable> stepBack() {
    Dynamics dynamics = problem.dynamics;
    double step = problem.timeStep;
    double discount = StrictMath.exp(-problem.costs.discountRate() * step);
    int size = dynamics.buffers();
    float[][] passedOn = lanes.rows(size);
    float[][] ofTrial = lanes.rows(size);
    LinearMap.Matrix routing = (i, j) -> dynamics.routing()[i][j];
    List<Runnable> work = new ArrayList<>();
    work.add(
        new LinearMap(lanes, passedOn).plus((i, j) -> discount * routing.at(i, j), ofMoves)::apply);
    work.add(
        new LinearMap(lanes, ofLevels)
                .plus(i -> step * problem.costs.holding()[i])
                .plus(discount, ofLevels)
                .plus(-1, passedOn)
            ::apply);
    work.add(new LinearMap(lanes, ofMoves).plus(1, passedOn)::apply);
    work.add(() -> reflectBack(paths.slopes, ofLevels));
    if (dynamics.isRouted()) {
      work.add(
          new LinearMap(lanes, ofTrial).plus(1, passedOn).plus((i, j) -> -routing.at(i, j), ofMoves)
              ::apply);
      work.add(
          new LinearMap(lanes, ofLevels).plus(1, ofLevels).plus(1, passedOn).plus(-1, ofTrial)
              ::apply);
      work.add(new LinearMap(lanes, ofMoves).plus(1, ofMoves).plus(-1, ofTrial)::apply);
      work.add(() -> reflectBack(paths.trialSlopes, ofTrial));
    }
    work.add(
        new LinearMap(lanes, ofControls)
                .plus(k -> step * problem.costs.slope(k, problem.approximation.control[k]))
                .plus((k, j) -> k == j ? 2 * step * problem.costs.quadratic()[k] : 0, paths.wanted)
                .plus((k, i) -> -step * dynamics.control()[i][k], ofMoves)
            ::apply);
    work.add(
        () -> {
          for (int k = 0; k < ofControls.length; k++) {
            lanes.kernel.keepWithin(paths.wanted[k], paths.lower[k], paths.upper[k], ofControls[k]);
          }
        });
    work.add(
        new LinearMap(lanes, ofLevels)
                .plus(1, ofLevels)
                .plus(1, ofTrial)
                .plus((i, k) -> policy.slopes()[k][i], ofControls)
            ::apply);
    return work;
  }

  private void reflectBack(float[][] slopes, float[][] adjoints) {
    for (int i = 0; i < slopes.length; i++) {
      lanes.kernel.backpropagate(0, slopes[i], adjoints[i], ofMoves[i]);
    }
  }

  /** Passes the derivatives by a step's controls on to the policy's numbers, with a weight. */
  private void credit(float weight) {
    Network network = paths.network;
    for (int lane = 0; network != null && lane < LaneKernel.WIDTH; lane++) {
      boolean matters = false;
      for (int k = 0; k < ofControls.length; k++) {
        network.outputErrors()[k] = ofControls[k][lane];
        matters |= ofControls[k][lane] != 0;
      }
      if (matters) {
        paths.consult(network, lane);
        network.backward(neural, weight);
        for (int i = 0; i < ofLevels.length; i++) {
          ofLevels[i][lane] += network.inputError(i);
        }
      }
    }
    if (weight == 0) {
      return;
    }
    for (int i = 0; i < ofLevels.length; i++) {
      for (int lane = 0; lane < states.length; lane++) {
        states[lane][i] = paths.levels[i][lane];
      }
    }
    for (int k = 0; k < linear.length; k++) {
      int count = 0;
      for (int lane = 0; lane < states.length; lane++) {
        factors[count] = weight * ofControls[k][lane];
        terms[count] = states[lane];
        count += factors[count] != 0 ? 1 : 0;
      }
      factors[count] = 1;
      terms[count] = linear[k];
      lanes.kernel.combine(0, factors, terms, count + 1, linear[k]);
    }
  }
}
