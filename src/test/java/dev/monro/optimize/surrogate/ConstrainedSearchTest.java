package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.monro.api.Optimization;
import dev.monro.api.Optimum;
import dev.monro.model.Parameter;
import dev.monro.optimize.Constraints;
import dev.monro.stats.Sample;
import dev.monro.testing.HardCases;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConstrainedSearchTest {
  private static final Parameter[] PAIR = {
    Parameter.of("day", 20, 0, 20).asInteger(), Parameter.of("night shift", 20, 0, 20).asInteger()
  };

  @Test
  void aConstraintOnAMeanHoldsWithALittleToSpare() {
    HardCases.Constrained service = HardCases.constrained().get(0);
    Sample stocks =
        new Sample(
            IntStream.range(0, 15).mapToDouble(seed -> service.solve(1000, seed).point()[0]));
    assertThat(stocks.quantile(0.2)).isGreaterThan(service.optimum());
    assertThat(stocks.quantile(0.5)).isLessThan(1.05 * service.optimum());
  }

  @ParameterizedTest
  @CsvSource({
    "3 * day + 5 * `night shift` = 47,9,4",
    "day + 2 * `night shift` <= 17,9,4",
    "day * `night shift` <= 12,12,1"
  })
  void noPointThatBreaksAConstraintOnParametersIsSimulated(String text, double day, double night) {
    Constraints constraints = Constraints.parse(List.of(text), List.of(PAIR), 0.95);
    AtomicLong broken = new AtomicLong();
    Optimum best =
        Optimization.of(
                (x, random) -> {
                  broken.addAndGet(constraints.allow(x) ? 0 : 1);
                  return 3 * Math.pow(x[0] - (day == 12 ? 12 : 9.3), 2)
                      + Math.pow(x[1] - 5.5, 2)
                      + random.nextGaussian();
                },
                PAIR)
            .subjectTo(text)
            .run(300);
    assertThat(broken).hasValue(0);
    assertThat(best.point()).containsExactly(day, night);
    assertThat(best.improvement()).isNaN();
  }

  @Test
  void whereNothingMeetsAConstraintItSaysSoAndGivesTheNearest() {
    Optimum best =
        Optimization.of(
                (x, random) ->
                    Map.of("cost", x[0], "late", Math.pow(x[0] - 6, 2) + 2 + random.nextGaussian()),
                "cost",
                Parameter.of("x", 1, 0, 10))
            .subjectTo("late <= 1")
            .run(600);
    assertThat(best.isFeasible()).isFalse();
    assertThat(best.point()[0]).isCloseTo(6, within(1.0));
    assertThatThrownBy(
            () -> Optimization.of((x, random) -> 0, PAIR).subjectTo("day >= 21").run(100))
        .hasMessageContaining("No point within the bounds");
  }

  @Test
  void choicesAloneAreRacedUnderAConstraint() {
    Optimum best =
        Optimization.of(
                (x, random) ->
                    Map.of(
                        "cost",
                        x[0] + random.nextGaussian(),
                        "late",
                        4 - x[0] + random.nextGaussian()),
                "cost",
                Parameter.choice("size", "s", "m", "l", "xl"))
            .subjectTo("late <= 2.5")
            .run(600);
    assertThat(best.point()).containsExactly(2);
    assertThat(best.isFeasible()).isTrue();
  }

  @Test
  void threadsNeverChangeTheAnswer() {
    Optimization search =
        Optimization.of(
            (x, random) -> Math.pow(x[0] - 4 + random.nextGaussian(), 2) + Math.abs(x[1] - 9),
            PAIR);
    assertThat(search.threads(4).run(400).toString()).isEqualTo(search.run(400).toString());
  }
}
