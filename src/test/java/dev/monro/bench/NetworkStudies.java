package dev.monro.bench;

import dev.monro.math.Moments;
import dev.monro.method.Cores;
import dev.monro.method.SampleBatch;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.gradient.PathwiseMoments;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Networks;
import dev.monro.testing.Trial;
import java.util.Map;
import java.util.function.ToDoubleFunction;

/**
 * Policies for networks, against optima on a grid and the costs that a linear policy through a
 * sigmoid reaches.
 */
final class NetworkStudies {
  private NetworkStudies() {}

  static void references() throws Exception {
    row("one buffer", Networks.parallel(1), 1.5000, 1.4177, 0.8018);
    row(
        "one buffer, discounted",
        Networks.parallel(1) + ", discount-rate = 0.1",
        14.731,
        13.997,
        7.863);
    row("two in tandem", Networks.feedForward(1), 2.5557, 2.4196, 1.3028);
    row(
        "two in tandem, discounted",
        Networks.feedForward(1) + ", discount-rate = 0.1",
        25.143,
        23.915,
        12.804);
    row("one feeds 5", Networks.feedForward(5), 8.187, 7.816, 4.128);
    row("one feeds 20", Networks.feedForward(20), 30.036, 28.603, 15.568);
    row("30 in parallel", Networks.parallel(30), 45, 30 * 1.4177, 30 * 0.8018);
  }

  static void hundred() throws Exception {
    row("100 in parallel", Networks.parallel(100), 150, 141.77, 80.18);
  }

  static void neural() throws Exception {
    row("one buffer", Networks.parallel(1) + ", policy = neural", 1.5000, 1.4177, 0.8018);
    row("two in tandem", Networks.feedForward(1) + ", policy = neural", 2.5557, 2.4196, 1.3028);
  }

  /** The relative error of single precision, on enough paths to show one of 1e-4. */
  static void bias() {
    for (double drift : new double[] {-1000, -100, -10, -1, 0, 1, 10, 100, 1000}) {
      SimulationProblem problem =
          Trial.problem(SimulationProblem.class, "model = rbm, start = " + drift);
      PathwiseMoments model = (PathwiseMoments) problem.model();
      Moments found =
          Cores.map(
                  16,
                  part ->
                      new SampleBatch(
                              100_000_000,
                              256,
                              1,
                              (block, count) ->
                                  model.values(
                                      problem.start(), StreamAddress.of(part).child(block), count))
                          .whole())
              .stream()
              .reduce(Moments::merge)
              .orElseThrow();
      double exact = ((ExactObjective) model).objective(problem.start());
      Benchmarks.print(
          "drift %6.0f: %+.1e, with a standard error of %.1e",
          drift, found.mean(0) / exact - 1, found.standardError(0) / exact);
    }
  }

  private static void row(String name, String network, double... references) throws Exception {
    for (int k = 0; k < references.length; k++) {
      long begun = System.nanoTime();
      Map<String, Object> found =
          Trial.of("problem { " + network + ", " + Networks.CONTROLS.get(k) + " }")
              .rows(ResultTable.FINALS)
              .get(0);
      double reference = references[k];
      ToDoubleFunction<String> excess =
          column -> 100 * ((double) found.get(column) / reference - 1);
      Benchmarks.print(
          "%-26s %-40s %+.2f%% (%+.2f%% to %+.2f%%) in %.0f s, %.0f of them training",
          name,
          Networks.CONTROLS.get(k),
          excess.applyAsDouble("score"),
          excess.applyAsDouble("score_low"),
          excess.applyAsDouble("score_high"),
          (System.nanoTime() - begun) / 1e9,
          found.get("seconds"));
    }
  }
}
