package dev.monro.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JobFileTest {
  private static final String PROBLEM =
      """
      problem {
        model = "dev.monro.job.JobFileTest$First"
        parameters {
          price { start = 40, lower = 0 } # or { "price" = 1 }
          include "more.conf"
          advertising =
            { start = 3 }
        }
      }
      """;

  @TempDir Path folder;

  public record First() implements Simulation {
    @Override
    public double observe(double[] point, RandomStream random) {
      return point[0];
    }
  }

  private Plan plan(String job, String... settings) {
    Cli.write(folder.resolve("more.conf"), "\n".repeat(30) + "stock.start = 2");
    return Planner.load(
        Location.of(Cli.write(folder.resolve("job.conf"), job).toString()), List.of(settings));
  }

  private static void assertWrittenOrder(Plan plan) {
    assertThat(plan.scenarios())
        .allSatisfy(
            scenario ->
                assertThat(((SimulationProblem) scenario.problem()).parameters())
                    .extracting(Parameter::name)
                    .containsExactly("price", "stock", "advertising"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"price", "stock", "advertising"})
  void noWayOfSettingAParameterMovesIt(String name) {
    String key = "problem.parameters." + name + ".start";
    assertWrittenOrder(plan(PROBLEM, key + "=41"));
    assertWrittenOrder(plan(PROBLEM + key + " = 41"));
    assertWrittenOrder(plan(PROBLEM + "sweep { \"" + key + "\" = [41, 42] }"));
    Cli.write(folder.resolve("base.conf"), PROBLEM);
    assertWrittenOrder(plan("include \"base.conf\"\n" + key + " = 41"));
  }

  @Test
  void aSettingDoesNotHideTwoParametersOnOneLine() {
    assertThatThrownBy(
            () ->
                plan(
                    PROBLEM.replace("include \"more.conf\"", "b.start = 1, a.start = 2"),
                    "problem.parameters.a.start=3"))
        .hasMessageContaining("two on one line");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "a%2$d = ${a%1$d}${a%1$d}",
        "a%2$d = [${a%1$d}, ${a%1$d}]",
        "a%2$d { x = ${a%1$d}, y = ${a%1$d} }",
        "a0 = ${a0}${a0}",
        "a%1$d = ${?a%2$d}${?a%2$d}x"
      })
  void doublingSubstitutionsAreRefusedBeforeTheyAreMade(String line) {
    String job =
        IntStream.range(0, 40)
            .mapToObj(k -> line.formatted(k, k + 1))
            .collect(Collectors.joining("\n", "a0 = xx\n", ""));
    assertThatThrownBy(() -> plan(job)).hasMessageContainingAll("job.conf:", "substitutions");
  }

  @Test
  void includesThatMultiplyAreRefused() {
    for (int k = 0; k < 7; k++) {
      Cli.write(folder.resolve(k + ".conf"), ("include \"" + (k + 1) + ".conf\"\n").repeat(20));
    }
    Cli.write(folder.resolve("7.conf"), "seed = 1");
    assertThatThrownBy(() -> plan("include \"0.conf\"")).hasMessageContaining("100 includes");
  }

  @Test
  void aSweepIsStoredAsDataAndEachCaptionNamesItsOwnScenario() {
    Cli.write(folder.resolve("t.csv"), "state,action,next_state,probability,reward\na,x,a,1,1");
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "problem { model = table, file = t.csv }, sweep.problem.discount = [0.5, 0.75]");
    assertThat(Cli.run("run", job, "--out", folder.resolve("out")).succeeded().out())
        .containsSubsequence(
            "With discount=0.5.",
            "at a discount of 0.5,",
            "With discount=0.75.",
            "at a discount of 0.75,");
    assertThat(
            Cli.run(
                    "sql",
                    folder.resolve("out"),
                    "select round(mean * (1 - number), 6) x from summary join scenarios using"
                        + " (scenario) where key = 'problem.discount'",
                    "--format",
                    "csv")
                .succeeded()
                .out()
                .lines())
        .containsExactly("x", "1.0", "1.0");
    Cli.run("check", job, "--set", "sweep.problem.discount=[0.5,2]")
        .refused("scenario problem.discount=2");
  }
}
