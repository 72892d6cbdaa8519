package dev.monro.input.transitions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a job, or a column, can say about a known model. */
class TableOptionsTest {
  private static final String HEADER = "state,action,next_state,probability,reward";
  @TempDir Path folder;

  private Path job(String table, String settings) {
    Cli.write(folder.resolve("t.csv"), table.replace('/', '\n'));
    return Cli.write(
        folder.resolve("job.conf"), "problem { model = table, file = t.csv, " + settings + " }");
  }

  private Trial run(String table, String settings) {
    return Trial.ofFile(job(table, settings).toString());
  }

  private static void hasValues(Trial trial, double... values) {
    assertThat(trial.numbers(ResultTable.STATE_VALUES, "exact_value"))
        .containsExactly(values, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(strings = {"done", "terminated", "Is Terminal"})
  void nothingFollowsAMoveThatIsDone(String name) {
    hasValues(
        run(
            HEADER
                + ","
                + name
                + "/a,stay,a,1,-1,False/a,go,goal,1,-1,True/goal,stay,goal,1,-1,1/goal,go,a,1,-1,0",
            "discount = 0.99"),
        -1,
        -1);
  }

  @Test
  void statesThatDifferOnlyByCaseAreNamed() {
    Cli.run("check", job(HEADER + "/high,x,High,1,1", "discount = 0.5"))
        .succeeded()
        .said("both \"High\" and \"high\"");
  }

  @Test
  void columnsHaveTheirUsualNamesOrThoseThatTheJobGives() {
    String rows = "/0,0,0,1,1/0,1,1,1,0/1,0,1,1,2";
    hasValues(
        run("idstatefrom,idaction,idstateto,probability,reward" + rows, "discount = 0.9"), 18, 20);
    hasValues(
        run(
            "x,u,y,q,z" + rows,
            "discount = 0.9, columns { state = x, action = u, next-state = y, probability = q,"
                + " reward = z }"),
        18,
        20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"gamma", "feasible", "game_over"})
  void aColumnThatMayChangeTheMeaningIsNotSkipped(String name) {
    String table = HEADER + "," + name + "/a,x,a,1,1,1";
    Cli.run("check", job(table, "discount = 0.5")).refused(name, "columns.ignore");
    hasValues(run(table, "discount = 0.5, columns.ignore = [" + name + "]"), 2);
  }

  @Test
  void anActionThatIsNotOfferedIsLeftOut() {
    Trial trial = run(HEADER + "/a,work,a,1,1/a,banned,a,1,-inf/a,never,a,0,0", "discount = 0.9");
    hasValues(trial, 10);
    assertThat(trial.rows(ResultTable.ACTION_VALUES)).hasSize(1);
  }

  @Test
  void theScoreIsFromTheInitialState() {
    assertThat(
            run(HEADER + "/start,go,mid,1,10/mid,go,end,1,0", "discount = 1, initial-state = start")
                .median("score"))
        .isEqualTo(10);
  }

  @Test
  void theEndHasItsReward() {
    Cli.write(folder.resolve("end.csv"), "state,reward\nempty,0\nfull,5");
    String table = HEADER + "/empty,buy,full,1,-1/empty,wait,empty,1,0/full,wait,full,1,0";
    hasValues(
        run(table, "criterion = finite-horizon, horizon = 2, terminal-reward = end.csv"), 4, 5);
    hasValues(
        run(table, "discount = 0.5, terminal-states = [full], terminal-reward = end.csv"), 1.5, 5);
  }

  @Test
  void theCurrentPolicyIsValued() {
    Cli.write(folder.resolve("now.csv"), "state,action\na,low");
    Trial trial =
        run(HEADER + "/a,low,a,1,1/a,high,a,1,2", "discount = 0.9, current-policy = now.csv");
    assertThat(trial.median("improvement")).isCloseTo(10, within(1e-7));
    assertThat(trial.numbers(ResultTable.ACTION_VALUES, "value"))
        .containsExactly(new double[] {19, 20}, within(1e-7));
    assertThat(trial.rows(ResultTable.POLICY).get(0))
        .containsEntry("action", "high")
        .containsEntry("next_best", "low");
  }
}
