package dev.monro.roster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.math.Moments;
import dev.monro.model.ExactObjective;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CapacityTest {
  @TempDir Path folder;

  private String problem(String rows, String settings) {
    return "problem { model = capacity, demand = \""
        + Cli.write(folder.resolve("demand.csv"), "time,demand\n" + rows)
        + "\", "
        + settings
        + " }\n";
  }

  @Test
  void withoutNoiseTheBacklogIsArithmetic() {
    // Backlogs 2, 0, 0, 6; the last is held and left over; four periods of capacity 4.
    Trial trial =
        Trial.of(
            problem(
                    "a,6\nb,0\nc,0\nd,10\n",
                    "dispersion = 0, start = 4, capacity-cost = 2, terminal-cost = 10, shift-length"
                        + " = 3")
                + "methods.m.iterations = 0");
    assertThat(trial.median("score")).isCloseTo(2 + 6 + 60 + 32, within(1e-9));
    assertThat(trial.rows(ResultTable.PARAMETERS, "replication", 0))
        .extracting(row -> row.get("name"))
        .containsExactly("a", "d");
  }

  @Test
  void repeatedDatesAreJoinedByTheirHours() {
    Path table =
        Cli.write(folder.resolve("days.csv"), "Date,Hour,Calls\n3/1,09:00,5\n3/1,10:00,7\n");
    assertThat(
            Trial.problem(
                    SimulationProblem.class,
                    "model = capacity, column = calls, demand = \"" + table + "\"")
                .parameters())
        .map(Parameter::name)
        .containsExactly("3/1 09:00", "3/1 10:00");
  }

  @Test
  void aLongSteadyDayGetsTheSquareRootRule() {
    // The stationary backlog is d demand / 2 spare, so the best spare capacity is sqrt(h d demand /
    // 2c) = 20.
    Trial trial =
        Trial.of(
            problem("x,100\n".repeat(400), "shift-length = 400, capacity-cost = 0.25")
                + "replications = 1, methods.m.iterations = 200");
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value")[0]).isCloseTo(120, within(0.3));
  }

  @Test
  void aLongDaysExactScoreAgreesWithSimulation() {
    SimulationProblem problem =
        Trial.problem(
            SimulationProblem.class,
            "model = capacity, demand = jobs/synthetic-demand.csv, column = calls, terminal-cost ="
                + " 10, shift-length = 5");
    Moments costs = problem.observations(problem.start(), StreamAddress.of(1), 1_000_000).whole();
    assertThat(costs.mean(0))
        .isCloseTo(
            ((ExactObjective) problem.model()).objective(problem.start()),
            within(4 * costs.standardError(0)));
  }

  /** Run where the bank's table is at hand: -Dmonro.bank=FILE. It is not the project's to copy. */
  @ParameterizedTest
  @EnabledIfSystemProperty(named = "monro.bank", matches = ".+")
  @CsvSource({"1, 155570, 139068", "6, 156760, 139190"})
  void theBanksDayReachesItsOptimum(int shift, double matching, double optimum) {
    Trial trial =
        Trial.of(
            "problem { model = capacity, column = calls, capacity-cost = 4, terminal-cost = 10,"
                + " shift-length = "
                + shift
                + ", demand = \""
                + System.getProperty("monro.bank")
                + "\" }, replications = 1, methods { start.iterations = 0, best {} }");
    assertThat(trial.median("score", "method", "start")).isCloseTo(matching, within(105.0));
    assertThat(trial.median("score", "method", "best")).isCloseTo(optimum, within(12.0));
  }
}
