package dev.monro.testing;

import dev.monro.math.Moments;
import dev.monro.method.Cluster;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.Select;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A selection whose true means are known. The middle candidate is the best by just over the
 * tolerance, so any other pick is wrong.
 */
public record SelectionCase(String name, int size, double tolerance, Simulation model) {
  private interface Law extends Serializable {
    double draw(boolean best, int candidate, RandomStream random);
  }

  private static SelectionCase of(
      String name, int size, double tolerance, boolean common, Law law) {
    return new SelectionCase(
        name + ", " + size + (common ? " candidates, common numbers" : " candidates"),
        size,
        tolerance,
        (point, random) ->
            law.draw(
                (int) point[0] == size / 2,
                (int) point[0],
                common
                    ? random
                    : StreamAddress.of(random.nextLong()).child((long) point[0]).open()));
  }

  private static RandomStream own(int candidate, RandomStream random) {
    return StreamAddress.of(random.nextLong()).child(candidate).open();
  }

  public static List<SelectionCase> all() {
    List<SelectionCase> all = new ArrayList<>();
    for (int size : new int[] {2, 10, 100}) {
      all.add(
          of(
              "normal",
              size,
              0.5,
              false,
              (best, k, random) -> (best ? 0.501 : 0) + random.nextGaussian()));
      all.add(
          of(
              "normal",
              size,
              0.5,
              true,
              (best, k, random) ->
                  (best ? 0.501 : 0) + 3 * random.nextGaussian() + own(k, random).nextGaussian()));
      all.add(
          of(
              "the best is the noisiest",
              size,
              0.5,
              false,
              (best, k, random) ->
                  best
                      ? 0.501 + 4 * random.nextGaussian()
                      : (0.1 + k % 3) * random.nextGaussian()));
      all.add(
          of(
              "the best is the steadiest",
              size,
              0.5,
              false,
              (best, k, random) ->
                  best
                      ? 0.501 + 0.1 * random.nextGaussian()
                      : (1 + (k % 3)) * random.nextGaussian()));
      all.add(
          of(
              "lognormal",
              size,
              0.5,
              false,
              (best, k, random) -> (best ? 1.501 : 1) * Math.exp(random.nextGaussian() - 0.5)));
      all.add(
          of(
              "only the best is lognormal",
              size,
              0.3,
              false,
              (best, k, random) ->
                  best
                      ? 1.301 * Math.exp(random.nextGaussian() - 0.5)
                      : 1 + 0.1 * random.nextGaussian()));
      all.add(
          of(
              "lognormal losses",
              size,
              0.3,
              false,
              (best, k, random) ->
                  best
                      ? -1 + 0.1 * random.nextGaussian()
                      : -1.301 * Math.exp(random.nextGaussian() - 0.5)));
      all.add(
          of(
              "a stock that seldom runs out",
              size,
              20,
              true,
              (best, k, random) -> {
                // The mean profit is 2000 (1 - exp(-q / 100)) - q: 1600.4 at 300, and 1599.3 at
                // 285.
                double stock = best ? 300 : 240 - k;
                return 20 * Math.min(stock, 100 * random.nextExponential()) - stock;
              }));
      for (boolean common : List.of(false, true)) {
        all.add(
            of(
                "win or lose",
                size,
                0.1,
                common,
                (best, k, random) -> random.nextDouble() < (best ? 0.601 : 0.5) ? 1 : 0));
        all.add(
            of(
                "a rare win",
                size,
                0.03,
                common,
                (best, k, random) -> random.nextDouble() < (best ? 0.0501 : 0.02) ? 1 : 0));
      }
    }
    return all;
  }

  public SimulationProblem problem() {
    return new SimulationProblem(
        model, List.of(Parameter.of("k", 0, 0, size - 1).asInteger()), Goal.MAXIMIZE);
  }

  /** Returns, over some runs, whether the pick was the best, and the observations that it took. */
  public Moments run(int runs) {
    return IntStream.range(0, runs)
        .parallel()
        .mapToObj(
            seed -> {
              RunContext run =
                  new RunContext(StreamAddress.of(seed), Cluster.LOCAL, Long.MAX_VALUE, 1);
              Search<double[]> search = new Select(tolerance, 0.95).start(problem(), run);
              search.advance();
              return Moments.single(
                  (int) search.solution()[0] == size / 2 ? 1 : 0, (double) run.budget().spent());
            })
        .reduce(Moments::merge)
        .orElseThrow();
  }
}
