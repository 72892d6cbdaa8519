package dev.monro.network;

import dev.monro.lanes.LaneKernel;
import dev.monro.lanes.LinearMap;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One block of paths under a policy, with three time steps on the same Brownian motion: the
 * problem's, a quarter of it, and four times it. The same address gives any policy the same motion.
 *
 * <p>Holding a control over a step errs by a multiple of the step. Where pushes feed each other,
 * reflection near a corner errs by up to a multiple of its square root. Extrapolation takes out
 * both.
 *
 * @param values each path's cost and then its mean level in each buffer, extrapolated to a step of
 *     zero
 * @param corrections for each, how far its mean is from the shortest step's, and from an
 *     extrapolation by the step alone
 * @param martingales two sums with mean zero that follow the cost: of the noise, and of the noise
 *     times the level
 * @param trend how much more the second half of the steady stretch would cost than the first
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record ScoringPaths(
    double[][] values, double[][] corrections, double[][] martingales, double[] trend)
    implements Serializable {
  static final int REFINEMENT = 4;

  /** The weights of the shortest step to the longest, without routing and with it. */
  private static final double[][] WEIGHTS = {{4 / 3.0, -1 / 3.0}, {8 / 3.0, -2, 1 / 3.0}};

  /** The first of this many parts of a path is not taken for the steady state. */
  private static final int PARTS = 4;

  /** Takes about how many of the problem's steps a path lasts. */
  static ScoringPaths of(
      NetworkProblem problem, FeedbackPolicy policy, int length, StreamAddress address) {
    int size = problem.dynamics.buffers();
    int warm = REFINEMENT * (int) Scalars.ceilDiv(length, PARTS * REFINEMENT);
    int steps = PARTS * warm;
    Noise noise = new Noise(problem.dynamics, address);
    double[] weights = WEIGHTS[problem.dynamics.isRouted() ? 1 : 0];
    Grid fine =
        new Grid(
            problem,
            policy,
            problem.timeStep / REFINEMENT,
            REFINEMENT * warm,
            noise,
            noise.normals);
    Grid usual = fine.coarser();
    List<Grid> grids =
        weights.length > 2 ? List.of(fine, usual, usual.coarser()) : List.of(fine, usual);
    double[] memories =
        Vectors.of(size, i -> problem.holdingCost(i) * problem.approximation.relaxation(i));
    double[] levels = Vectors.of(size, problem.approximation::level);
    float[][] holding = noise.lanes.rows(1);
    LinearMap price =
        new LinearMap(noise.lanes, holding)
            .plus((any, i) -> problem.holdingCost(i), fine.paths.levels);
    double[][] martingales = new double[2][LaneKernel.WIDTH];
    double[] trend = new double[LaneKernel.WIDTH];
    double steady =
        StrictMath.exp(-problem.costs.discountRate() * problem.timeStep * steps) / (steps - warm);
    for (int step = 0; step < steps; step++) {
      for (int part = 0; part < REFINEMENT; part++) {
        noise.draw();
        fine.advance();
      }
      double share = usual.share();
      for (int i = 0; i < size && share > 0; i++) {
        follow(
            share * memories[i],
            share * memories[i] / levels[i],
            usual.paths.levels[i],
            usual.normals[i],
            martingales);
      }
      usual.advance();
      if (grids.size() > 2 && (step + 1) % REFINEMENT == 0) {
        grids.get(2).advance();
      }
      if (step >= warm) {
        price.apply();
        double sign = 2 * steady * Integer.signum(2 * step + 1 - warm - steps);
        for (int lane = 0; lane < trend.length; lane++) {
          trend[lane] += sign * holding[0][lane];
        }
      }
    }
    List<double[][]> found = grids.stream().map(grid -> grid.paths.results()).toList();
    double[][] values =
        IntStream.rangeClosed(0, size)
            .mapToObj(
                row ->
                    Vectors.combination(
                        LaneKernel.WIDTH, weights, found.stream().map(own -> own[row]).toList()))
            .toArray(double[][]::new);
    double[][] corrections =
        IntStream.rangeClosed(0, size)
            .mapToObj(
                row -> {
                  double[] shortest = {
                    Vectors.mean(found.get(0)[row]), Vectors.mean(found.get(1)[row])
                  };
                  return new double[] {
                    Vectors.mean(values[row]) - shortest[0],
                    Vectors.mean(values[row]) - Vectors.dot(WEIGHTS[0], shortest)
                  };
                })
            .toArray(double[][]::new);
    return new ScoringPaths(values, corrections, martingales, trend);
  }

  /** The paths of one time step. */
  private static final class Grid {
    final NetworkPaths paths;
    final float[][] normals;
    private final NetworkProblem problem;
    private final FeedbackPolicy policy;
    private final double length;
    private final int warm;
    private final Noise noise;
    private @Nullable LinearMap gather;
    private int step;

    Grid(
        NetworkProblem problem,
        FeedbackPolicy policy,
        double length,
        int warm,
        Noise noise,
        float[][] normals) {
      this.paths =
          new NetworkPaths(problem, policy, length, noise.lanes, normals, noise.exponentials);
      this.normals = normals;
      this.problem = problem;
      this.policy = policy;
      this.length = length;
      this.warm = warm;
      this.noise = noise;
    }

    /** Returns the grid whose normals are sums of this one's. */
    Grid coarser() {
      float[][] sums = noise.lanes.rows(normals.length);
      gather =
          new LinearMap(noise.lanes, sums).plus(1, sums).plus(1 / Math.sqrt(REFINEMENT), normals);
      return new Grid(problem, policy, REFINEMENT * length, warm / REFINEMENT, noise, sums);
    }

    double share() {
      return problem.share(step, length, warm, PARTS * warm);
    }

    void advance() {
      double share = share();
      paths.decide(share);
      paths.advance(share);
      step++;
      if (gather != null) {
        gather.apply();
      }
      for (float[] row : normals) {
        Arrays.fill(row, 0);
      }
    }
  }

  private static void follow(
      double ofNoise, double ofProduct, float[] levels, float[] normals, double[][] martingales) {
    for (int lane = 0; lane < levels.length; lane++) {
      martingales[0][lane] += ofNoise * normals[lane];
      martingales[1][lane] += ofProduct * levels[lane] * normals[lane];
    }
  }

  /** Returns the costs, less their parts along the martingales. */
  double[] controlled(double[] multiples) {
    return Vectors.along(
        values[0], -1, Vectors.combination(LaneKernel.WIDTH, multiples, List.of(martingales)));
  }
}
