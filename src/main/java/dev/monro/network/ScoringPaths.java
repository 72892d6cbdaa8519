package dev.monro.network;

import dev.monro.lanes.LaneKernel;
import dev.monro.lanes.Lanes;
import dev.monro.lanes.LinearMap;
import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * One block of paths under a policy, with the problem's time step and with a quarter of it, on the
 * same Brownian motion. The same address gives any policy the same motion.
 *
 * @param values each path's cost and then its mean level in each buffer, extrapolated to a step of
 *     zero
 * @param corrections what the extrapolation added to each
 * @param martingales two sums with mean zero that follow the cost: of the noise, and of the noise
 *     times the level
 * @param trend how much more the second half of the steady stretch would cost than the first
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record ScoringPaths(
    double[][] values, double[][] corrections, double[][] martingales, double[] trend)
    implements Serializable {
  static final int REFINEMENT = 4;

  /** The first of this many parts of a path is not taken for the steady state. */
  private static final int PARTS = 4;

  static ScoringPaths of(
      NetworkProblem problem, FeedbackPolicy policy, int steps, StreamAddress address) {
    int size = problem.dynamics.buffers();
    int warm = steps / PARTS;
    Noise noise = new Noise(problem.dynamics, address);
    Lanes lanes = noise.lanes;
    float[][] summed = lanes.rows(size);
    LinearMap gather =
        new LinearMap(lanes, summed).plus(1, summed).plus(1 / Math.sqrt(REFINEMENT), noise.normals);
    NetworkPaths coarse =
        new NetworkPaths(problem, policy, problem.timeStep, lanes, summed, noise.exponentials);
    NetworkPaths fine =
        new NetworkPaths(
            problem,
            policy,
            problem.timeStep / REFINEMENT,
            lanes,
            noise.normals,
            noise.exponentials);
    double[] memories =
        Vectors.of(size, i -> problem.holdingCost(i) * problem.approximation.relaxation(i));
    double[] levels = Vectors.of(size, problem.approximation::level);
    float[][] holding = lanes.rows(1);
    LinearMap price =
        new LinearMap(lanes, holding).plus((any, i) -> problem.holdingCost(i), fine.levels);
    double[][] martingales = new double[2][LaneKernel.WIDTH];
    double[] trend = new double[LaneKernel.WIDTH];
    double steady =
        StrictMath.exp(-problem.costs.discountRate() * problem.timeStep * steps) / (steps - warm);
    for (int step = 0; step < steps; step++) {
      double share = problem.share(step, problem.timeStep, warm, steps);
      for (int part = 0; part < REFINEMENT; part++) {
        noise.draw();
        gather.apply();
        double own =
            problem.costs.discountRate() == 0
                ? share / REFINEMENT
                : problem.share(
                    REFINEMENT * step + part,
                    problem.timeStep / REFINEMENT,
                    REFINEMENT * warm,
                    REFINEMENT * steps);
        fine.decide(own);
        fine.advance(own);
      }
      for (int i = 0; i < size && share > 0; i++) {
        follow(
            share * memories[i],
            share * memories[i] / levels[i],
            coarse.levels[i],
            summed[i],
            martingales);
      }
      coarse.decide(share);
      coarse.advance(share);
      Arrays.stream(summed).forEach(row -> Arrays.fill(row, 0));
      if (step >= warm) {
        price.apply();
        double sign = 2 * steady * Integer.signum(2 * step + 1 - warm - steps);
        for (int lane = 0; lane < trend.length; lane++) {
          trend[lane] += sign * holding[0][lane];
        }
      }
    }
    double[][] values = results(fine);
    double[][] corrections = results(coarse);
    for (int row = 0; row <= size; row++) {
      corrections[row] =
          Vectors.times(1.0 / (REFINEMENT - 1), Vectors.along(values[row], -1, corrections[row]));
      Vectors.add(values[row], 1, corrections[row]);
    }
    return new ScoringPaths(values, corrections, martingales, trend);
  }

  private static void follow(
      double ofNoise, double ofProduct, float[] levels, float[] normals, double[][] martingales) {
    for (int lane = 0; lane < levels.length; lane++) {
      martingales[0][lane] += ofNoise * normals[lane];
      martingales[1][lane] += ofProduct * levels[lane] * normals[lane];
    }
  }

  private static double[][] results(NetworkPaths paths) {
    return Stream.concat(
            Stream.of(paths.costs()),
            Arrays.stream(paths.held).map(row -> Vectors.of(row.length, lane -> row[lane])))
        .toArray(double[][]::new);
  }

  /** Returns the costs, less their parts along the martingales. */
  double[] controlled(double[] multiples) {
    return Vectors.along(
        values[0], -1, Vectors.combination(LaneKernel.WIDTH, multiples, List.of(martingales)));
  }
}
