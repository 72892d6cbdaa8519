package dev.monro.bench;

import dev.monro.math.Vectors;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Trial;
import org.apache.commons.math3.random.Well19937c;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/** 256 exact reflected paths of 169 steps, with their costs. */
@State(Scope.Thread)
@Fork(1)
@Warmup(iterations = 4, time = 1)
@Measurement(iterations = 5, time = 1)
public class PathBenchmark {
  static final int PATHS = 256;
  static final int STEPS = 169;

  private final Simulation model =
      Trial.problem(SimulationProblem.class, "model = rbm, steps = " + STEPS).model();
  private final double[] drifts = Vectors.of(STEPS, Math::sin);
  private final Well19937c well = new Well19937c(1);
  private long block;

  @Benchmark
  public double[] vector() {
    return model.observe(drifts, StreamAddress.of(block++), PATHS);
  }

  @Benchmark
  @Fork(value = 1, jvmArgsAppend = "-Dmonro.kernel=scalar")
  public double[] scalar() {
    return vector();
  }

  @Benchmark
  public double[] plainLoop() {
    double[] costs = new double[PATHS];
    for (int path = 0; path < PATHS; path++) {
      double state = 0;
      for (double drift : drifts) {
        double w = drift + well.nextGaussian();
        state = Math.max(state + w, (w + Math.sqrt(w * w - 2 * Math.log(well.nextDouble()))) / 2);
        costs[path] += state;
      }
    }
    return costs;
  }
}
