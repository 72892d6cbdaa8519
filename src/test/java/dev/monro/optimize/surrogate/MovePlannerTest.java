package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class MovePlannerTest {
  /**
   * Each of five kinds of staff may rise or fall by one. Listing the 243 plans gives the cheapest
   * that keeps the limit.
   */
  @Test
  void itNearlyAlwaysFindsTheCheapestCombinationThatMeetsALimit() {
    assertThat(IntStream.range(0, 100).filter(MovePlannerTest::findsTheCheapest).count())
        .isGreaterThan(90);
  }

  private static boolean findsTheCheapest(int seed) {
    RandomStream random = StreamAddress.of(seed).open();
    double[] wages = Vectors.of(5, i -> random.nextDouble(1, 5));
    double[] reliefs = Vectors.of(5, i -> random.nextDouble(1, 5));
    Function<double[], double[]> responses =
        x ->
            new double[] {
              Vectors.dot(wages, x),
              IntStream.range(0, 5).mapToDouble(i -> reliefs[i] * (Math.exp(-x[i]) - 1)).sum() - 3
            };
    List<MovePlanner.Move> moves =
        IntStream.range(0, 10)
            .mapToObj(
                k ->
                    new MovePlanner.Move(
                        k / 2,
                        k % 2 * 2 - 1,
                        Vectors.along(
                            responses.apply(Vectors.with(new double[5], k / 2, k % 2 * 2 - 1)),
                            -1,
                            responses.apply(new double[5]))))
            .toList();
    double[] best =
        new MovePlanner(
                new double[5],
                responses.apply(new double[5]),
                moves,
                (point, own) -> new MovePlanner.Merit(Math.max(0, own[1]), own[0]))
            .best(random);
    double least =
        IntStream.range(0, 243)
            .mapToObj(
                code ->
                    responses.apply(Vectors.of(5, i -> Math.floor(code / Math.pow(3, i)) % 3 - 1)))
            .filter(own -> own[1] <= 0)
            .mapToDouble(own -> own[0])
            .min()
            .orElseThrow();
    return Math.abs(responses.apply(best)[0] - least) < 1e-9;
  }
}
