package dev.monro.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.job.Planner;
import dev.monro.math.Vectors;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.model.PathwiseGradient;
import dev.monro.model.RewardProcess;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.settings.Setting;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnModelsTest {
  @TempDir Path folder;

  /** A simulation with settings of its own, whose gradient is off by a factor unless that is 1. */
  public record Bowl(
      double centre, @Setting(value = "1", doc = "A factor on the gradient.") double fault)
      implements Simulation, PathwiseGradient {
    @Override
    public double observe(double[] x, RandomStream random) {
      return Math.pow(x[0] - centre + random.nextGaussian(), 2);
    }

    @Override
    public double[][] differentiate(double[] x, StreamAddress block, int count) {
      return new double[][] {
        Vectors.of(count, k -> fault * 2 * (x[0] - centre + block.child(k).open().nextGaussian())),
        observe(x, block, count)
      };
    }
  }

  /** Two states; the second action pays 1 and stays. */
  public static final class Switch implements DecisionProcess {
    @Override
    public int states() {
      return 2;
    }

    @Override
    public int actions(int state) {
      return 2;
    }

    @Override
    public Move step(int state, int action, RandomStream random) {
      return new Move(action == 1 ? state : 1 - state, action);
    }
  }

  /** A random walk that earns its position. */
  public record Walk(@Override int horizon) implements RewardProcess {
    @Override
    public double[] start(RandomStream random) {
      return new double[] {10};
    }

    @Override
    public double step(int time, double[] state, RandomStream random) {
      state[0] += random.nextGaussian();
      return state[0];
    }
  }

  private Path job(Class<?> model, String settings) {
    return Cli.write(
        folder.resolve("job.conf"),
        "replications = 1, problem { model = \"" + model.getName() + "\", " + settings + " }");
  }

  @Test
  void aClassOfEachKindIsAModel() {
    assertThat(
            Trial.ofFile(job(Bowl.class, "centre = 3, parameters.x.start = 0").toString())
                .numbers(ResultTable.PARAMETERS, "value")[0])
        .isCloseTo(3, within(0.02));
    assertThat(
            Trial.ofFile(job(Switch.class, "discount = 0.5").toString(), "methods.m.budget=10000")
                .median("score"))
        .isCloseTo(2, within(1e-5));
    assertThat(
            Trial.ofFile(job(Walk.class, "horizon = 3").toString())
                .numbers(ResultTable.STATE_VALUES, "value", "time", 0)[0])
        .isCloseTo(30, within(0.05));
  }

  @Test
  void checkTriesAModel() {
    assertThat(
            Cli.run("check", job(Bowl.class, "centre = 3, parameters.x.start = 0"))
                .succeeded()
                .out())
        .contains("same value", "numbers help", "gradient agrees");
    assertThat(
            Cli.run("check", job(Bowl.class, "centre = 3, fault = 2, parameters.x.start = 0"))
                .succeeded()
                .out())
        .contains("Warning: the gradient by \"x\"");
    assertThat(
            Cli.run(
                    "check",
                    python("print(json.dumps({'values': [random.random() for _ in range(n)]}))"))
                .succeeded()
                .out())
        .contains("two values", "do not help");
    assertThat(
            Cli.run(
                    "check",
                    python(
                        "print(json.dumps({'values':"
                            + " [random.Random(json.loads(line)['seed']).random()] * n}))"))
                .succeeded()
                .out())
        .contains("Warning: all 24 samples");
    Cli.run("check", job(Bowl.class, "center = 3")).refused("problem.center", "\"centre\"");
    Cli.run("check", job(String.class, "")).refused("not a model");
    Cli.run("check", Cli.write(folder.resolve("job.conf"), "problem.model = com.example.Queue"))
        .refused("--jars");
  }

  private Path python(String answer) {
    Cli.write(
        folder.resolve("model.py"),
        "import json, random, subprocess, sys, time\n"
            + "for line in sys.stdin:\n"
            + "  n = json.loads(line)['samples']\n"
            + "  "
            + answer
            + "\n");
    return Cli.write(
        folder.resolve("job.conf"),
        "replications = 1, methods.spsa.budget = 100\n"
            + "problem { model = command, command = [python3, model.py], timeout = 2,"
            + " parameters.x.start = 1 }");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '^',
      value = {
        "raise ValueError('no such queue')|ValueError: no such queue",
        "print('loading...')|loading...",
        "print(json.dumps({'values': [1] * (n + 1)}))|3 values for 2 samples",
        "print(json.dumps({'values': [float('nan')] * n}))|NaN",
        "print('stuck', file=sys.stderr); subprocess.run(['sleep', '600'])|stuck"
      })
  void aFaultQuotesTheSimulatorAndLeavesNoProcess(String answer, String quoted) throws Exception {
    Cli run = Cli.run("run", python(answer), "--out", folder.resolve("out")).ended(3);
    assertThat(run.out()).contains(quoted);
    SimulatorPool.retire(0);
    for (ProcessHandle left :
        ProcessHandle.allProcesses()
            .filter(
                process ->
                    process.info().commandLine().orElse("").matches(".*(model.py|sleep 600)"))
            .toList()) {
      left.onExit().get(10, TimeUnit.SECONDS);
    }
  }

  @Test
  void theFilesTravelWithTheModel() throws IOException {
    Path job = python("print(json.dumps({'values': [float(open('data/value.txt').read())] * n}))");
    Cli.write(Files.createDirectory(folder.resolve("data")).resolve("value.txt"), "42");
    Simulation model =
        (Simulation)
            Planner.load(Location.of(job.toString()), List.of("problem.files=[data]"))
                .scenarios()
                .get(0)
                .problem()
                .model();
    Location.of(folder.toString()).list().forEach(Location::delete);
    assertThat(model.observe(new double[] {1}, StreamAddress.of(1), 2)).containsExactly(42, 42);
  }

  @Test
  void theExamplesFindGoodAnswers() {
    assertThat(
            Trial.ofFile("jobs/newsvendor.conf", "replications=1")
                .numbers(ResultTable.PARAMETERS, "value")[0])
        .isCloseTo(100 * Math.log(5 / 3.0), within(15.0));
    Trial desk = Trial.ofFile("jobs/call-desk.conf", "replications=1");
    assertThat(desk.median("score"))
        .isLessThan(0.9 * desk.numbers(ResultTable.RECOMMENDED, "start_score")[0]);
  }
}
