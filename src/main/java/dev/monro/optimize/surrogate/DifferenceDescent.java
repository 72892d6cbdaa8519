package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.GradientEstimate;
import dev.monro.optimize.SearchSpace;
import dev.monro.optimize.gradient.Adam;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Adam on forward differences, for more parameters than a model has cross terms for. Momentum then
 * does their work, and carries the search along a narrow valley. It suits only a simulator whose
 * seeds give smooth functions.
 */
final class DifferenceDescent {
  private DifferenceDescent() {}

  /**
   * Descends for so many readings, with steps and differences in proportion to some widths, and
   * returns the mean of its last centres.
   */
  static double[] run(
      SearchSpace space, History history, double[] start, double[] widths, long readings) {
    int size = space.size();
    long iterations = readings * history.replicates() / (size + 1);
    Adam adam =
        new Adam(
            Vectors.times(Tuning.ADAM_RATE, widths),
            (double) iterations,
            done -> (double) done / (double) iterations,
            true);
    double[] at = space.coordinates(start);
    double[] before = at;
    double[] mean = at;
    for (long done = 0; done < iterations && history.left() > size; done++) {
      double[] from = at;
      // Differences go either way at random, so that their bias is only noise.
      double[] steps =
          Vectors.of(
              size,
              i -> {
                double step =
                    Tuning.NEAR
                        * Tuning.ADAM_RATE
                        * widths[i]
                        * (history.random.nextBoolean() ? 1 : -1);
                return from[i] + step > space.upper(i) || from[i] + step < space.lower(i)
                    ? -step
                    : step;
              });
      List<double[]> points =
          IntStream.rangeClosed(0, size)
              .mapToObj(
                  i ->
                      space.point(
                          i == size ? from : Vectors.with(from, i, from[i] + steps[i]), start))
              .toList();
      double[] costs = history.costs(history.observeOnce(history.onFreshSeeds(points, 1)));
      if (costs.length <= size || Double.isNaN(costs[size])) {
        at = before;
        continue;
      }
      double[] slope =
          Vectors.of(size, i -> Double.isNaN(costs[i]) ? 0 : (costs[i] - costs[size]) / steps[i]);
      double[] next =
          adam.next(from, new GradientEstimate(costs[size], slope, new double[size]), done);
      before = from;
      at = Vectors.of(size, i -> Scalars.clamp(next[i], space.lower(i), space.upper(i)));
      mean =
          Vectors.along(
              mean, Math.min(1, Tuning.BATCH / (done + 1.0)), Vectors.along(at, -1, mean));
      history.propose(history.answer().at(space.point(mean, start), List.of()));
    }
    return space.point(mean, start);
  }
}
