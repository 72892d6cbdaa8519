package dev.monro.optimize.surrogate;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Costs at several points on the same random numbers, seed by seed. */
record Probes(SimulationProblem problem, RunContext run, StreamAddress seeds) {
  /** Samples in one call may fall out of step between points, so few are asked for at a time. */
  private static final int LEAST_CALLS = 16;

  /** The square of a larger cost's differences could overflow. */
  private static final double MOST_COST = 1e50;

  /**
   * Returns, for each point, its cost under each of the first seeds. A cost may be infinite, but
   * not NaN.
   */
  double[][] costs(List<double[]> points, int count, int of) {
    Simulation model = problem.model();
    int size = (int) Math.min(model.blockSize(), Scalars.ceilDiv(of, LEAST_CALLS));
    int calls = (int) Scalars.ceilDiv(count, size);
    List<Moments> found =
        run.sample(
            points.stream()
                .flatMap(
                    point ->
                        IntStream.range(0, calls)
                            .mapToObj(
                                call -> {
                                  StreamAddress address = seeds.child(call);
                                  int own = Math.min(size, count - call * size);
                                  return new SampleBatch(
                                      1,
                                      1,
                                      own * model.transitions(),
                                      (only, one) ->
                                          Moments.single(
                                              Arrays.copyOf(
                                                  model.observe(point, address, own), own)));
                                }))
                .toList());
    return IntStream.range(0, points.size())
        .mapToObj(
            p ->
                Vectors.of(
                    count,
                    k -> {
                      double cost =
                          problem.goal().costSign()
                              * found.get(p * calls + k / size).mean(k % size);
                      if (!(cost > Double.NEGATIVE_INFINITY)) {
                        throw ReplicationFailure.notFinite(
                            "at " + problem.describe(points.get(p)),
                            problem.goal().costSign() * cost);
                      }
                      return cost > MOST_COST ? Double.POSITIVE_INFINITY : cost;
                    }))
        .toArray(double[][]::new);
  }
}
