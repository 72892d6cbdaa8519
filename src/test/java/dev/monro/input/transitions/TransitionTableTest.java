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
import org.junit.jupiter.params.provider.CsvSource;

class TransitionTableTest {
  @TempDir Path folder;

  private Path job(String table) {
    Cli.write(folder.resolve("t.csv"), table.replace('/', '\n'));
    return Cli.write(
        folder.resolve("job.conf"), "problem { model = table, file = t.csv, discount = 0.5 }");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,x,a,0.5,1/a,x,b,0.49,1|t.csv:2|sum to 0.99",
        "a,x,a,1,1/b,x,b,-0.5,1|t.csv:3|negative",
        "a,x,a,1,|t.csv:2|empty",
        "a,x,a,0.5,1/a,x,b,0.5,1/a,x,b,0.5,2|t.csv:4|conflicts with line 3",
        "a,x,a,0.99,1/a,x,b,0.01,9/a,x,b,0.01,8|t.csv:4|conflicts with line 3",
        "a,x,a,70,1|t.csv:2|above 1",
        ",x,a,1,1|t.csv:2|empty"
      })
  void aBadRowIsNamed(String rows, String place, String cause) {
    Cli.run("check", job("state,action,next_state,probability,cost/" + rows)).refused(place, cause);
  }

  @Test
  void aMisnamedProbabilityIsNotTakenForObservations() {
    Cli.run("check", job("state,action,next_state,my_prob,cost/a,x,a,1,1"))
        .refused("\"my_prob\"", "probability");
  }

  @Test
  void roundingRepeatsAndTerminalStatesAreToldOf() {
    Path job =
        job(
            "State,Action,Next"
                + " State,Probability,Reward/a,x,a,0.333,3/a,x,b,0.333,3/a,x,c,0.333,3/b,y,c,1,6/b,y,c,1,6");
    assertThat(Cli.run("check", job).succeeded().out())
        .contains("normalized", "counted once", "1 terminal state", "\"c\"");
    // V(a) = 3 + (V(a) + 6) / 6.
    assertThat(Trial.ofFile(job.toString()).numbers(ResultTable.STATE_VALUES, "value"))
        .containsExactly(new double[] {4.8, 6, 0}, within(1e-8));
  }

  @Test
  void observedTransitionsGiveTheirEmpiricalLaw() {
    // V = 2 + V / 8.
    Path job = job("state,action,next_state,reward/a,x,a,5/a,x,end,1/a,x,end,1/a,x,end,1");
    assertThat(Trial.ofFile(job.toString()).numbers(ResultTable.STATE_VALUES, "value")[0])
        .isCloseTo(16 / 7.0, within(1e-8));
  }

  @Test
  void twoSpellingsOfALabelAreOneState() {
    assertThat(
            Trial.ofFile(
                    job("state,action,next_state,reward/1,x,caf\u00e9,1/cafe\u0301,x,1.0,1")
                        .toString())
                .numbers(ResultTable.STATE_VALUES, "value"))
        .containsExactly(new double[] {2, 2}, within(1e-8));
  }
}
