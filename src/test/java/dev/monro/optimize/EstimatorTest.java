package dev.monro.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.stats.MeanInterval;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimatorTest {
  /** An exponential law's quantile at p is -log(1 - p), and its mean beyond that is 1 more. */
  @ParameterizedTest
  @CsvSource({
    "QUANTILE,0.95,60,2.9957",
    "QUANTILE,0.95,400,2.9957",
    "QUANTILE,0.1,100,0.10536",
    "CVAR,0.95,100,3.9957",
    "CVAR,0.95,1000,3.9957",
    "CVAR,0.1,300,0.051755"
  })
  void anIntervalForATailHolds(Statistic.Kind kind, double level, int count, double truth) {
    Estimator estimator =
        new Estimator(values -> values[0], List.of(new Statistic("y", kind, level)), 0);
    RandomStream random = StreamAddress.of(1).open();
    long held =
        IntStream.range(0, 400)
            .mapToObj(
                any ->
                    estimator.interval(
                        IntStream.range(0, count)
                            .mapToObj(
                                k ->
                                    new Reading(
                                        new double[0],
                                        k,
                                        1,
                                        new double[] {random.nextExponential()}))
                            .toList(),
                        MeanInterval::of))
            .filter(own -> own.low() <= truth && truth <= own.high())
            .count();
    assertThat(held).isGreaterThanOrEqualTo(372);
  }

  @Test
  void aRatioIsOfTheMeans() {
    List<Reading> pool =
        List.of(
            new Reading(new double[0], 0, 1, new double[] {1, 1}),
            new Reading(new double[0], 1, 1, new double[] {3, 9}));
    assertThat(
            Vectors.mean(
                new Estimator(
                        values -> values[0] / values[1],
                        List.of(Statistic.mean("a"), Statistic.mean("b")),
                        0)
                    .pseudoValues(pool)))
        .isCloseTo(0.4, within(1e-7));
  }
}
