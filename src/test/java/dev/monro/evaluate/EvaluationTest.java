package dev.monro.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.RunContext;
import dev.monro.method.StreamPurpose;
import dev.monro.model.ExactValue;
import dev.monro.model.RewardProcess;
import dev.monro.model.StepDerivative;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EvaluationTest {
  @TempDir Path folder;

  /**
   * Two random walks that earn x y + x^2, so the value with n steps left is n (x y + x^2) + n (n -
   * 1) / 2.
   */
  record Walks() implements RewardProcess, ExactValue {
    @Override
    public int horizon() {
      return 3;
    }

    @Override
    public double[] start(RandomStream random) {
      return new double[] {5 + random.nextGaussian(), -2 + 3 * random.nextGaussian()};
    }

    @Override
    public double step(int time, double[] state, RandomStream random) {
      double reward = state[0] * state[1] + state[0] * state[0];
      state[0] += random.nextGaussian();
      state[1] += random.nextGaussian();
      return reward;
    }

    @Override
    public double value(int time, double[] state) {
      return (3 - time) * (state[0] * state[1] + state[0] * state[0])
          + (3 - time) * (2 - time) / 2.0;
    }
  }

  @Test
  void everyEstimatorReachesItsTargetOnMerton() {
    Trial trial =
        Trial.ofFile("jobs/merton.conf", "replications=3", "methods.monte-carlo.checkpoints=1");
    for (String method : List.of("monte-carlo", "temporal-difference", "ratio-fd", "ratio-glr")) {
      assertThat(trial.median("score", "method", method)).as(method).isLessThan(0.02);
    }
    assertThat(trial.median("score", "method", "least-squares")).isLessThan(0.01);
    assertThat(trial.median("budget", "method", "least-squares"))
        .isEqualTo(trial.median("budget", "method", "ratio-fd"))
        .isEqualTo(6000);
  }

  @Test
  void severalCoordinatesGiveCoefficientsInTheirOwnUnits() {
    Trial trial =
        Trial.of(
            ValueProblem.of(new Walks(), ""),
            "replications = 1, methods { least-squares.target = one-step, monte-carlo {},"
                + " temporal-difference {}, ratio-fd { iterations = 200, points = 50 } }");
    assertThat(trial.finals("score").quantile(1)).isLessThan(0.2);
    assertThat(trial.rows(ResultTable.COEFFICIENTS, "method", "least-squares", "time", 2))
        .extracting(row -> row.get("feature"))
        .containsExactly("1", "x0", "x1", "x0^2", "x0*x1", "x1^2");
    assertThat(
            trial.numbers(ResultTable.COEFFICIENTS, "value", "method", "least-squares", "time", 2))
        .containsExactly(new double[] {0, 0, 0, 1, 1, 0}, within(1e-9));
  }

  @Property(seed = "1", tries = 100)
  void theFastWindowEqualsThePlainSum(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 150) int epochs) {
    RandomStream random = StreamAddress.of(seed).open();
    WindowEstimator windows =
        new WindowEstimator(new StepRowLayout(1, 1), new double[] {0.8}, false);
    List<Visit> all = new ArrayList<>();
    for (int epoch = 0; epoch < epochs; epoch++) {
      List<Visit> fresh =
          Stream.generate(
                  () ->
                      new Visit(
                          new double[] {random.nextInt(40) / 8.0},
                          new double[] {1},
                          random.nextGaussian(),
                          new double[] {random.nextGaussian()},
                          0))
              .limit(1 + random.nextInt(9))
              .toList();
      windows.add(fresh, epoch);
      all.addAll(fresh);
    }
    double at = 7 * random.nextDouble() - 1;
    double plain =
        all.stream()
            .filter(visit -> Math.abs(visit.state()[0] - at) <= 0.8 * Math.pow(epochs, -1 / 6.0))
            .mapToDouble(visit -> visit.reward() + 2 * visit.next()[0])
            .average()
            .orElse(Double.NaN);
    assertThat(
            windows.at(
                new Visit(new double[] {at}, new double[] {1}, 0, new double[0], 0),
                new double[1],
                new double[] {2}))
        .isCloseTo(plain, within(1e-10));
  }

  /** Four standard errors, 6 times: a false alarm in one run of 2,000. */
  @ParameterizedTest
  @CsvSource({"true, 0.97", "true, 1", "true, 1.03", "false, 0.97", "false, 1", "false, 1.03"})
  void theLikelihoodRatioIsUnbiased(boolean improved, double place) {
    ValueProblem problem = Trial.problem(ValueProblem.class, "model = merton");
    List<SamplePath> first =
        IntStream.range(0, 200).mapToObj(k -> problem.path(StreamAddress.of(1), k)).toList();
    List<OrthonormalFeatures> features =
        new ApproximationSettings(ApproximationSettings.Basis.POLYNOMIAL, 2, 1, null, 1)
            .features(problem, first, true);
    StepDerivative steps = (StepDerivative) problem.model();
    double[] state = {place * first.get(0).state(2)[0]};
    double[] now = {0.3, -0.2, 0.1};
    double[] later = improved ? new double[] {1, 0.5, 0.25} : new double[] {1, 1e-2, 1e-3};
    RandomStream random = StreamAddress.of(2).open();
    double[] direct =
        Vectors.of(
            400_000,
            k -> {
              StepDerivative.Slopes step = steps.differentiate(2, state[0], random);
              return step.reward()
                  + problem.discount()
                      * Vectors.dot(later, features.get(3).at(new double[] {step.next()}));
            });
    Visit visit =
        new Visit(
            state,
            features.get(2).at(state),
            steps.differentiate(2, state[0], random).reward(),
            new double[0],
            0);
    double[] ratios =
        Vectors.of(
            400,
            k -> {
              GlrEstimator estimator =
                  new GlrEstimator(
                      steps,
                      2,
                      problem.discount(),
                      features,
                      new RunContext(StreamAddress.of(k), Cluster.LOCAL, 1000, 1),
                      improved
                          ? SamplingDensity.fitted(first, 2, 5, true)
                          : SamplingDensity.exponential(first, 2, 5),
                      improved);
              estimator.add(Collections.nCopies(500, visit), 0);
              return estimator.at(visit, now, later);
            });
    Moments expected = Moments.of(direct.length, direct);
    Moments found = Moments.of(ratios.length, ratios);
    assertThat(found.standardError(0)).isLessThan(0.02);
    assertThat(found.mean(0))
        .isCloseTo(
            expected.mean(0),
            within(4 * Math.hypot(found.standardError(0), expected.standardError(0))));
  }

  @Test
  void aSimulatorAndALogOfItGiveTheInventorysValue() throws IOException {
    assertThat(
            Trial.of(
                    "problem.model = inventory, replications = 1, methods.least-squares.budget ="
                        + " 500000")
                .numbers(ResultTable.STATE_VALUES, "value", "time", 0, "state", 10)[0])
        .isCloseTo(158.2412, withinPercentage(0.3));
    ValueProblem problem = Trial.problem(ValueProblem.class, "model = inventory");
    List<SamplePath> paths =
        IntStream.range(0, 100_000)
            .mapToObj(
                k ->
                    problem.path(
                        StreamPurpose.SAMPLES.within(StreamAddress.of(1).child(0)).child(0), k))
            .toList();
    try (BufferedWriter out = Files.newBufferedWriter(folder.resolve("log.csv"))) {
      out.write("path,time,state,reward\n");
      for (int time = 4; time >= 0; time--) {
        for (int k = 0; k < paths.size(); k++) {
          out.write(
              "p"
                  + k
                  + ","
                  + time
                  + ","
                  + paths.get(k).state(time)[0]
                  + ","
                  + paths.get(k).reward(time)
                  + "\n");
        }
      }
    }
    Path job =
        Cli.write(
            folder.resolve("log.conf"),
            "problem { model = paths, file = log.csv, discount = 0.9 }");
    Cli.run("run", job, "--out", folder.resolve("out"), "--set", "parallelism=samples").succeeded();
    ResultRow start = Cli.result(folder.resolve("out")).rows(ResultTable.STATE_VALUES).get(0);
    assertThat(start.text("state")).isEqualTo("10");
    assertThat(start.number("value")).isCloseTo(158.2412, withinPercentage(0.3));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,0,1,1/a,1,1,1/a,1,2,1|log.csv:4|on line 3",
        "a,0,1,1/a,2,1,1/b,1,1,1|log.csv:3|no row for time 1",
        "a,0,1,/a,1,1,1|log.csv:2|empty",
        "a,0,x,1|log.csv:2|not a finite number",
        "a,0,1,1|problem.file|more paths"
      })
  void aBadLogIsNamed(String rows, String place, String cause) {
    Cli.write(folder.resolve("log.csv"), "path,time,state,reward\n" + rows.replace('/', '\n'));
    Cli.run(
            "check",
            Cli.write(folder.resolve("log.conf"), "problem { model = paths, file = log.csv }"))
        .refused(place, cause);
  }

  /** Half of the paths earn 2 in all, and half earn 4. */
  @Test
  void aLogsValueComesWithAnIntervalOverItsPaths() {
    Cli.write(
        folder.resolve("log.csv"),
        IntStream.range(0, 100)
            .mapToObj(k -> k + ",0," + k % 7 + ",1\n" + k + ",1," + k % 5 + "," + (1 + k % 2 * 2))
            .collect(Collectors.joining("\n", "path,time,state,reward\n", "\n")));
    Path job =
        Cli.write(
            folder.resolve("log.conf"), "problem { model = paths, file = log.csv, discount = 1 }");
    Cli.run("run", job, "--out", folder.resolve("out"))
        .succeeded()
        .said("over 100 paths from the first time is 3 (95% interval 2.");
  }

  @Test
  void theLikelihoodRatioRefusesAJump() {
    Cli.run("check", "jobs/inventory.conf", "--set", "methods.glr.type=ratio-glr")
        .refused("jumps at the reorder point");
  }
}
