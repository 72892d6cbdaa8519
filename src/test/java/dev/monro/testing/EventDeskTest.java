package dev.monro.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Collections;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EventDeskTest {
  /** The values are those of M/M/10 and M/M/10+M, with a call every 30 seconds. */
  @ParameterizedTest
  @CsvSource({"Infinity, 0.7831, 0", "300, 0.8472, 0.0309"})
  void theSteadyStateIsErlangs(double patience, double level, double abandoned) {
    int calls = 1_000_000;
    EventDesk.Tally tally = new EventDesk.Tally();
    new EventDesk(220, Double.NaN, patience, 20)
        .play(
            0,
            30.0 * calls,
            new int[] {calls},
            Collections.nCopies(10, new EventDesk.Duty(0, Double.POSITIVE_INFINITY)),
            new SplittableRandom(1),
            tally);
    assertThat(tally.serviceLevel()).isCloseTo(level, within(0.006));
    assertThat(tally.unanswered()).isCloseTo(abandoned, within(0.001));
  }
}
