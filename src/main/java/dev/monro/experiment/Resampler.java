package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Problem;
import dev.monro.method.SampleBatch;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Runs a replication's method again on other data, each time as a piece of work that Spark can
 * place.
 */
final class Resampler<P extends Problem, S> {
  private final Treatment<P, S> treatment;
  private final int replication;
  private final BatchExecutor executor;

  /** One resample, which returns some numbers. It is given the method as a function. */
  @FunctionalInterface
  interface Resample<P, S> extends Serializable {
    double[] run(int number, Function<P, S> method);
  }

  Resampler(Treatment<P, S> treatment, int replication, BatchExecutor executor) {
    this.treatment = treatment;
    this.replication = replication;
    this.executor = executor;
  }

  /** Returns the numbers of each resample, in order. */
  List<double[]> each(int count, Resample<P, S> resample) {
    Treatment<P, S> own = treatment;
    int streams = replication;
    return executor
        .run(
            IntStream.range(0, count)
                .mapToObj(
                    number ->
                        new SampleBatch(
                            1,
                            1,
                            1,
                            (block, one) ->
                                Moments.single(
                                    resample.run(number, problem -> own.solve(problem, streams)))))
                .toList())
        .stream()
        .map(found -> Vectors.of(found.dimension(), found::mean))
        .toList();
  }
}
