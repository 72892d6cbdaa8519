package dev.monro.control.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.bench.ToyText;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OnlineLearnersTest {
  private static final String HEADER = "state,action,next_state,probability,reward\n";
  @TempDir Path folder;

  private Trial learn(String table, double discount, String budget) {
    return Trial.of(
        "replications = 2, problem { model = table, discount = "
            + discount
            + ", file = \""
            + Cli.write(folder.resolve("t.csv"), table)
            + "\" }, methods { q-learning { mode = online, checkpoints = 1, budget = "
            + budget
            + " }, actor-critic { mode = online, checkpoints = 1, budget = "
            + budget
            + " } }");
  }

  private static String rows(int states, IntFunction<String> each) {
    return HEADER + IntStream.range(0, states).mapToObj(each).collect(Collectors.joining());
  }

  @Test
  void aCorridorIsCrossedThoughRandomPlayIsCostly() {
    String table =
        rows(
            30,
            s ->
                "%d,wait,%1$d,1,-1\n%1$d,left,%d,1,-1\n%1$d,right,%s\n%1$d,drop,%1$d,1,-10\n%1$d,pick,%1$d,1,-10\n"
                    .formatted(s, Math.max(0, s - 1), s == 29 ? "end,1,20" : (s + 1) + ",1,-1"));
    // With k steps before the last, the value is 40 x 0.95^k - 20.
    assertThat(learn(table, 0.95, "2e6").numbers(ResultTable.FINALS, "score"))
        .containsOnly(new double[] {40 * (1 - Math.pow(0.95, 30)) / 0.05 / 30 - 20}, within(1e-6));
  }

  @Test
  void anAbsorbingStateDoesNotEndTheLearning() {
    String table =
        rows(
                5,
                s ->
                    "%d,jump,hole,1,0\n%1$d,step,%s\n"
                        .formatted(s, s == 4 ? "goal,1,1" : (s + 1) + ",1,0"))
            + "hole,jump,hole,1,0\ngoal,jump,goal,1,0";
    assertThat(learn(table, 0.9, "1e6").numbers(ResultTable.FINALS, "score"))
        .containsOnly(new double[] {(1 - Math.pow(0.9, 5)) / 0.1 / 7}, within(1e-6));
  }

  @Test
  void aHugeCostDoesNotHideASmallDifference() {
    String table =
        rows(
            6,
            s ->
                "%d,poor,%d,1,0.97\n%1$d,good,%2$d,0.5,0\n%1$d,good,%2$d,0.5,2\n%1$d,banned,0,1,-1e9\n"
                    .formatted(s, (s + 1) % 6));
    assertThat(learn(table, 0.9, "4e6").numbers(ResultTable.FINALS, "score"))
        .containsOnly(new double[] {10}, within(1e-6));
  }

  @Test
  void aLearnerThatEndsFarFromTheOptimumSaysSo() {
    assertThat(learn(ToyText.taxi(), 0.9, "1e4").rows(ResultTable.FINALS))
        .allSatisfy(row -> assertThat(row.get("message").toString()).contains("from the optimum"));
  }
}
