package dev.monro.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Functions as people write them, which were not written for Monro. */
class PythonFunctionTest {
  private static final String X = "parameters.x { start = 1, lower = 0, upper = 10 }";
  private static final String BOWL = "(x - 3) ** 2 + random.gauss(0, 1)";

  @TempDir Path folder;

  private Path job(String file, String model, String problem) {
    Location.of(folder.resolve(file).toString())
        .write("import random\n" + model.replace("|", "\n"));
    return Cli.write(
        folder.resolve("job.conf"),
        "budget = 1000\nproblem { model = command, function = \""
            + file
            + ":simulate\", "
            + problem
            + " }");
  }

  private Trial run(String model, String problem) {
    return Trial.ofFile(job("model.py", model, problem).toString());
  }

  private static void findsThree(Trial trial) {
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value"))
        .containsExactly(new double[] {3}, within(0.01));
    assertThat(trial.rows(ResultTable.FINDINGS, "kind", "warning")).isEmpty();
  }

  @Test
  void outputsMayBeNestedAndNeedNotAllBeNumbers() {
    Trial trial =
        run(
            "def simulate(x, seed): return {'run': 'base', 'all': [1, 2], 'cost': {'total': "
                + BOWL
                + "}}",
            X + ", objective = \"2 * cost.total\"");
    findsThree(trial);
    assertThat((String) trial.first().get("message")).contains("ignored: run, all");
  }

  @Test
  void fixedArgumentsReachEveryCallAndAMissingOneIsNamed() {
    String model = "def simulate(x, warm_up, seed): return " + BOWL + " + warm_up['days'][0]";
    findsThree(run(model, X + ", arguments { warm_up { days = [100] } }"));
    assertThatThrownBy(() -> run(model, X)).hasMessageContainingAll("warm_up", "in arguments");
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aPackageMayImportItsOwnModules(boolean marked) {
    Location.of(folder.resolve("shop/" + (marked ? "__init__.py" : "other.py")).toString())
        .write("");
    Cli.write(folder.resolve("shop/rates.py"), "BEST = 3");
    findsThree(
        Trial.ofFile(
            job(
                    "shop/model.py",
                    "from .rates import BEST|def simulate(x, seed): return (x - BEST) ** 2 +"
                        + " random.gauss(0, 1)",
                    X)
                .toString()));
  }

  @Test
  void aSpawnedProcessFindsTheModule() {
    findsThree(
        run(
            "import multiprocessing|def best(): return 3|found = []|def simulate(x, seed):|  if not"
                + " found:|    with multiprocessing.get_context('spawn').Pool(1) as pool:"
                + " found.append(pool.apply_async(best).get(30))|  return (x - found[0]) ** 2 +"
                + " random.gauss(0, 1)",
            X));
  }

  /** The newsvendor's best order is 3 log 4, which is also its mean cost. */
  @ParameterizedTest
  @CsvSource({"random_seed,''", "day,', seed-argument = day'"})
  void aSeedMayHaveAnotherName(String name, String setting) {
    Trial trial =
        run(
            "def simulate(x, "
                + name
                + "=42):|  demand = random.Random("
                + name
                + ").expovariate(1 / 3)|  return max(x - demand, 3 * (demand - x))",
            X + setting);
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value")[0]).isCloseTo(4.16, within(1.5));
    assertThat(4.16)
        .isBetween(
            (Double) trial.first().get("score_low"), (Double) trial.first().get("score_high"));
  }

  @Test
  void aSeedThatIsIgnoredAndStateThatLeaksAreWarnedOf() {
    assertThat(
            (String)
                run("def simulate(x, day=42): return (x - 3) ** 2 + random.Random(day).random()", X)
                    .first()
                    .get("message"))
        .contains("ignores its seed");
    assertThat(
            (String)
                run(
                        "costs = []|def simulate(x, seed):|  costs.append("
                            + BOWL
                            + ")|  return sum(costs) / len(costs)",
                        X)
                    .first()
                    .get("message"))
        .contains("one seed gave two values");
  }

  @Test
  void valuesKeepTheirTypesAndChoicesThatWouldNotAreWarnedOf() {
    String model =
        "def simulate(pooled, batch, seed): return (5 if pooled else 0) + (0 if batch == 20 else 3)"
            + " + random.gauss(0, 0.1)";
    String parameters =
        "parameters { pooled.KEY = [true, false], batch { KEY = [10, 20, 0.50], start = 0.50 } }";
    assertThat(run(model, parameters.replace("KEY", "values")).rows(ResultTable.PARAMETERS))
        .extracting(row -> row.get("label"))
        .containsExactlyInAnyOrder("false", "20");
    Cli.run("check", job("model.py", model, parameters.replace("KEY", "choices")))
        .succeeded()
        .said("Warning: the choices of \"pooled\" reach the function as text");
  }

  @Test
  void anOddNameIsShownWithItsBackticks() {
    String model =
        "def simulate(n, seed): return {'01_wait(min)': random.expovariate(n / 20), 'wait-time':"
            + " 1}";
    String problem =
        "objective = n, parameters.n { lower = 1, upper = 9, integer = true }, constraints ="
            + " [\"NAME <= 6.4\"]";
    Cli.run("check", job("model.py", model, problem.replace("NAME", "01_wait(min)")))
        .refused("`01_wait(min)`");
    Cli.run("check", job("model.py", model, problem.replace("NAME", "wait-time")))
        .refused("`wait-time`");
    assertThat(
            run(model, problem.replace("NAME", "`01_wait(min)`"))
                .numbers(ResultTable.PARAMETERS, "value")[0])
        .isBetween(4.0, 5.0);
  }
}
