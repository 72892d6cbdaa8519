package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.api.Optimization;
import dev.monro.model.Parameter;
import dev.monro.stats.Sample;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MixedSearchTest {
  private static final double ARRIVALS = 6;
  private static final double ROOM = 50;

  /** The cost of an M/M/c queue by Erlang's formula, where a faster server costs more. */
  private static double cost(double servers, double speed) {
    double load = ARRIVALS / speed;
    double blocked = 1;
    for (int k = 1; k <= servers; k++) {
      blocked = load * blocked / (k + load * blocked);
    }
    double delayed = servers * blocked / (servers - load * (1 - blocked));
    double waiting = load < servers ? Math.min(ROOM, delayed * load / (servers - load)) : ROOM;
    return servers * (2 + speed * speed) + 3 * waiting;
  }

  /** The next best number of servers costs 0.4% more. */
  @Test
  void theBestNumberOfServersIsFoundBesideACliff() {
    double least =
        IntStream.rangeClosed(1, 15)
            .boxed()
            .flatMapToDouble(
                servers ->
                    IntStream.rangeClosed(500, 4000).mapToDouble(k -> cost(servers, k / 1e3)))
            .min()
            .orElseThrow();
    Sample above =
        new Sample(
            IntStream.range(0, 15)
                .mapToObj(
                    seed ->
                        Optimization.of(
                                (x, random) -> cost(x[0], x[1]) + random.nextGaussian(),
                                Parameter.of("servers", 12, 1, 15).asInteger(),
                                Parameter.of("speed", 1, 0.5, 4))
                            .seed(seed)
                            .run(1000)
                            .point())
                .mapToDouble(x -> cost(x[0], x[1]) / least - 1));
    assertThat(above.quantile(1)).isLessThan(0.001);
  }
}
