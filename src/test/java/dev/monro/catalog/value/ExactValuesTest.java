package dev.monro.catalog.value;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.catalog.value.Merton.WealthProcess;
import dev.monro.evaluate.ValueProblem;
import dev.monro.math.Moments;
import dev.monro.model.ExactObjective;
import dev.monro.model.ExactValue;
import dev.monro.model.PolicyFamily;
import dev.monro.model.RewardProcess;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Trial;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExactValuesTest {
  @Test
  void mertonMatchesTheReference() {
    WealthProcess wealth =
        (WealthProcess) Trial.problem(ValueProblem.class, "model = merton").model();
    assertThat(wealth.risky()).isCloseTo(0.125, within(1e-12));
    assertThat(wealth.nu()).isCloseTo(1.78125, within(1e-12));
    assertThat(Math.pow(wealth.annuity(0), 0.4) * Math.pow(10, 0.6) / 0.6)
        .isCloseTo(2.109385, within(1e-6));
    assertThat(wealth.value(0, new double[] {10})).isCloseTo(2.102754, within(1e-6));
  }

  @Test
  void theInventoryMatchesTheReference() {
    ExactValue stock = (ExactValue) Trial.problem(ValueProblem.class, "model = inventory").model();
    assertThat(DoubleStream.of(0, 10, 15).map(x -> stock.value(0, new double[] {x})).toArray())
        .containsExactly(new double[] {174.8194, 158.2412, 169.8194}, within(1e-4));
  }

  /** Four standard errors, 4 times: a false alarm in one run of 4,000. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "model = merton, steps = 4, step-length = 0.5, drift = 1.5, sigma = 1, bequest = 3",
        "model = merton, drift = 0.2, steps = 20",
        "model = inventory, reorder-point = -4, order-up-to = 3, horizon = 12",
        "model = inventory, initial-state = 90, demand-rate = 0.05, discount = 1"
      })
  void exactValuesAgreeWithSimulationUnderOtherSettings(String settings) {
    RewardProcess process = (RewardProcess) Trial.problem(ValueProblem.class, settings).model();
    PolicyFamily fixed = parameters -> process;
    Moments totals =
        Moments.of(100_000, fixed.observe(new double[0], StreamAddress.of(1), 100_000));
    assertThat(totals.mean(0))
        .isCloseTo(
            ((ExactValue) process).value(0, process.start(StreamAddress.of(0).open())),
            within(4 * totals.standardError(0)));
  }

  @Test
  void theLevelsAreOptimizedThroughTheAdapter() {
    ExactObjective exact =
        (ExactObjective)
            Trial.problem(SimulationProblem.class, "model = inventory-policy, horizon = 20")
                .model();
    double best =
        IntStream.range(0, 100)
            .mapToDouble(k -> exact.objective(new double[] {k % 10 - 4, Math.floorDiv(k, 10)}))
            .min()
            .orElseThrow();
    assertThat(Trial.ofFile("jobs/inventory-policy.conf", "replications=3").median("score"))
        .isLessThan(1.002 * best);
  }
}
