package dev.monro.network;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.settings.BadInputException;
import dev.monro.testing.Cli;
import dev.monro.testing.Networks;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NetworkTest {
  private static final String CYCLE = "model = network, routing = [[0, 0.6], [0.3, 0]], ";
  private static final String PRODUCT_FORM = CYCLE + "covariance = [[1, -0.45], [-0.45, 1]], ";
  private static final String BOUNDED = Networks.CONTROLS.get(0);

  @TempDir Path folder;

  private static Trial run(String problem, String more) {
    return Trial.of("scoring-samples = 512, problem { " + problem + " }\n" + more);
  }

  private static void covers(Map<String, Object> row, String ends, double truth) {
    assertThat(truth).isBetween((Double) row.get(ends + "_low"), (Double) row.get(ends + "_high"));
  }

  /** Harrison and Williams give each mean as the variance over twice the rate of pushing. */
  @Test
  void theProductFormMeansAreRight() {
    Trial trial =
        run(PRODUCT_FORM + "lower = 1, upper = 1", "methods.policy-gradient.iterations = 1");
    covers(trial.rows(ResultTable.OUTPUTS).get(0), "ci", 0.82 / 2.6);
    covers(trial.rows(ResultTable.OUTPUTS).get(1), "ci", 0.82 / 3.2);
    covers(trial.first(), "score", 0.82 / 2.6 + 0.82 / 3.2);
  }

  /**
   * Two like buffers that send each other a share r have the mean (1 + r c) / 2u(1 + r) under the
   * control u and the correlation c, by the basic adjoint relation. They spend much time near the
   * corner.
   */
  @ParameterizedTest
  @CsvSource({"0.9, 0", "0.6, 0.8"})
  void aTightCycleHasItsMean(double share, double correlation) {
    String network =
        "model = network, lower = 1, upper = 1, routing = [[0, R], [R, 0]], covariance = [[1, C], [C, 1]]"
            .replace("R", "" + share)
            .replace("C", "" + correlation);
    Map<String, Object> found =
        run(network, "scoring-samples = 128, methods.policy-gradient.iterations = 1").first();
    covers(found, "score", (1 + share * correlation) / (1 + share));
    assertThat((Double) found.get("score"))
        .isCloseTo((1 + share * correlation) / (1 + share), withinPercentage(2));
  }

  /** Each station costs u + 1 / 2u, as in a product form, though its workload hardly varies. */
  @Test
  void aLongLineIsGivenTimeToFill() {
    BiFunction<Double, IntBinaryOperator, String> matrix =
        (scale, entry) ->
            Arrays.deepToString(
                IntStream.range(0, 12)
                    .mapToObj(i -> Vectors.of(12, j -> scale * entry.applyAsInt(i, j)))
                    .toArray());
    Trial trial =
        run(
            "model = network, policy = constant, time-step = 0.4, "
                + BOUNDED
                + ", routing = "
                + matrix.apply(1.0, (i, j) -> j == i + 1 ? 1 : 0)
                + ", control = "
                + matrix.apply(1.0, (i, j) -> i == j ? 1 : i == j + 1 ? -1 : 0)
                + ", covariance = "
                + matrix.apply(0.5, (i, j) -> i == j ? 2 : Math.abs(i - j) == 1 ? -1 : 0),
            "scoring-samples = 64");
    covers(trial.first(), "score", 12 * Math.sqrt(2));
  }

  @Test
  void aMillionSmallCostsAddUp() {
    NetworkProblem problem =
        Trial.problem(
            NetworkProblem.class,
            "model = network, buffers = 50, holding-cost = 1e-9, lower = 1, upper = 2, control-cost"
                + " = 1");
    double[] twos = Vectors.of(50, k -> 2);
    FeedbackPolicy policy =
        new FeedbackPolicy(twos, new double[50][50], new double[50], twos, new float[0][][]);
    assertThat(ScoringPaths.of(problem, policy, 6000, StreamAddress.of(1)).values()[0][0])
        .isCloseTo(100, within(2e-3));
  }

  @Test
  void aStepThatIsTooLongForSomeBuffersIsWarnedOf() {
    assertThat(
            Trial.problem(
                    NetworkProblem.class,
                    "model = network, covariance = [100, 0.01], holding-cost = [0.01, 100], "
                        + BOUNDED)
                .coarseness())
        .hasSize(1);
    assertThat(
            Trial.problem(
                    NetworkProblem.class, Networks.parallel(100) + ", " + Networks.CONTROLS.get(1))
                .coarseness())
        .isEmpty();
  }

  /** The paths end a little before their effects do, which costs a few percent. */
  @Test
  void theGradientIsThatOfTheProductForm() {
    NetworkProblem problem =
        Trial.problem(NetworkProblem.class, PRODUCT_FORM + "lower = 1, upper = 1");
    FeedbackPolicy policy =
        new FeedbackPolicy(
            new double[] {1, 1},
            new double[2][2],
            new double[2],
            new double[] {2, 2},
            new float[0][][]);
    double[] found =
        IntStream.range(0, 60)
            .mapToObj(k -> PathGradient.of(problem, policy, StreamAddress.of(k)))
            .reduce((a, b) -> Vectors.along(a, 1, b))
            .orElseThrow();
    // The means are 0.41 / (u + 0.3 v) and 0.41 / (0.6 u + v).
    assertThat(found[2] / 60).isCloseTo(-0.41 * (1 / 1.69 + 0.6 / 2.56), withinPercentage(5));
    assertThat(found[5] / 60).isCloseTo(-0.41 * (0.3 / 1.69 + 1 / 2.56), withinPercentage(5));
  }

  /** The best constant is 1, at a cost of 2, and the optimum 1.5. */
  @Test
  void oneBufferIsSwitchedAtItsThreshold() {
    Trial trial = run(Networks.parallel(1) + ", " + BOUNDED, "");
    covers(trial.first(), "score", 1.5);
    covers(trial.first(), "improvement", 0.5);
  }

  @Test
  void aCycleMatchesAGrid() {
    assertThat((Double) run(CYCLE + "holding-cost = [2, 1.9], " + BOUNDED, "").first().get("score"))
        .isCloseTo(Networks.optimumOnAGrid(0.6, 0.3, new double[] {2, 1.9}), withinPercentage(0.5));
  }

  @Test
  void aDiscountedCostInOtherUnitsIsTheSame() {
    Trial trial =
        run(
            "model = network, holding-cost = 2e-3, covariance = 1e6, inflow = 1e9, nominal ="
                + " 1000001000, quadratic-cost = 1e-6, discount-rate = 0.1",
            "");
    assertThat((Double) trial.first().get("score")).isCloseTo(7.863, withinPercentage(0.7));
  }

  @Test
  void aNeuralPolicyActsAtAnyStateAndIsTheSameOnExecutors() throws IOException {
    Cli.write(folder.resolve("links.csv"), "from,to,share\ncut,sew,1\nsew,cut,0.1\n");
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "scoring-samples = 64, methods.policy-gradient.iterations = 20, problem { model ="
                + " network, routing = links.csv, policy = neural, time-step = 0.3, "
                + BOUNDED
                + " }");
    assertThat(
            Cli.run("run", job, "--out", folder.resolve("a"), "--master", "local[1]")
                .succeeded()
                .out())
        .contains("The control of cut is 0");
    Cli.run(
            "run",
            job,
            "--out",
            folder.resolve("b"),
            "--master",
            "local[2]",
            "--set",
            "partitions=2")
        .succeeded();
    assertThat(Cli.content(folder.resolve("b"))).isEqualTo(Cli.content(folder.resolve("a")));
    assertThat(Cli.run("act", folder.resolve("a"), "0,0", "(50, 50.5)").succeeded().out())
        .isEqualToIgnoringNewLines("state,action\"0,0\",\"0,0\"\"(50, 50.5)\",\"2,2\"");
    Cli.run("act", folder.resolve("a"), "1,-1").refused("2 levels of 0 or more");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          routing = [[0, 1], [1, 0]] | is closed
          routing = [[0, 1.2], [0, 0]] | add up to at most 1
          routing = [[0, 1], [0]] | 2 rows of 2 numbers
          covariance = [[1, 2], [2, 1]] | not positive semidefinite
          covariance = [[1, 0.5], [0, 1]] | not symmetric
          covariance = [1, x] | not a number
          inflow = 2 | no control within the bounds is stable
          control = [[1], [-1]] | no control within the bounds is stable
          upper = inf | the best rate would be infinite
          holding-cost = [1, 2], inflow = [0, 0, 0] | 3 values for 2 buffers
          buffers = 100000 | the limit is 250
          time-step = 1e-9 | needs one from
          """)
  void whatIsNoNetworkIsRefused(String setting, String complaint) {
    assertThatThrownBy(
            () ->
                Trial.problem(NetworkProblem.class, "model = network, " + BOUNDED + ", " + setting))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint);
  }
}
