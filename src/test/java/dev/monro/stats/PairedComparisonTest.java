package dev.monro.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;

class PairedComparisonTest {
  private static double jump(int partings) {
    return PairedComparison.of(
            40, seed -> seed + (seed < partings ? 1 + seed / 64.0 : 0), seed -> seed, 1, 7)
        .jump();
  }

  @Test
  void theJumpShrinksAsTwoSeriesAreSeenToPart() {
    assertThat(jump(0)).as("the range of the values").isEqualTo(39);
    assertThat(jump(12)).as("the range of the differences").isEqualTo(1 + 11 / 64.0);
    assertThat(jump(30)).isZero();
  }

  @Test
  void constantSeriesTakeTheJumpThatIsGiven() {
    PairedComparison pair = PairedComparison.of(40, seed -> 3, seed -> 1, -1, 7);
    assertThat(pair.difference().mean()).isEqualTo(-2);
    assertThat(pair.interval().high()).isCloseTo(-2 + 7 * Math.log(40) / 40, within(1e-12));
  }
}
