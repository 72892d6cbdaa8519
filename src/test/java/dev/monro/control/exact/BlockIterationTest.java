package dev.monro.control.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.bench.LargeModels;
import dev.monro.model.VectorLaw;
import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.RandomModel;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BlockIterationTest {
  @TempDir Path folder;

  @Property(tries = 20, seed = "20")
  void blocksAgreeWithOneJvmWithinTheirBound(
      @ForAll long seed, @ForAll boolean longRun, @ForAll boolean timed) {
    Trial trial =
        Trial.of(
            RandomModel.of(seed, 60, 3, 4, 0, timed)
                .unichain()
                .under(longRun ? "criterion = average" : "discount = 0.9"),
            "methods { whole.type = exact, blocks { type = exact, distribute = true, tolerance ="
                + " 1e-5, checkpoints = 1 } }");
    double bound = trial.numbers(ResultTable.GAINS, "value", "method", "blocks")[0];
    double[] estimates = trial.numbers(ResultTable.TRACE, "estimate", "method", "blocks");
    assertThat(trial.first("method", "blocks")).containsEntry("status", "ok");
    assertThat(bound).isLessThanOrEqualTo(1e-5);
    assertThat(estimates[estimates.length - 1])
        .isCloseTo(trial.median("score", "method", "whole"), within(bound + 1e-12));
    assertThat(trial.median("score", "method", "blocks"))
        .isCloseTo(trial.median("score", "method", "whole"), within(2 * bound));
  }

  /** Earns 1 a step for 400 steps, and 2 a step ever after. */
  public record Corridor() implements VectorLaw {
    @Override
    public int[] start() {
      return new int[1];
    }

    @Override
    public int[] actions(int[] state) {
      return new int[1];
    }

    @Override
    public void transitions(int[] state, int action, Outcomes each) {
      each.add(1, new int[] {Math.min(400, state[0] + 1)}, state[0] == 400 ? 2 : 1);
    }
  }

  @Test
  void boundsThatStayFlatWhileNewsCrossesALongChainAreNotStuck() {
    Trial trial =
        Trial.of(
            "problem { model = \"%s\", criterion = average }, methods.exact.distribute = true"
                .formatted(Corridor.class.getName()));
    assertThat(trial.first()).containsEntry("status", "ok");
    assertThat(trial.median("score")).isCloseTo(2, within(1e-8));
  }

  @Test
  void anyPartitioningGivesTheSameRowsAndLargeTablesComeInParts() {
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            LargeModels.job(260_000, 2, 4)
                + "methods.exact { distribute = true, tolerance = 0.5 }");
    Cli.run("run", job, "--out", folder.resolve("a"), "--master", "local[1]").succeeded();
    Cli.run("run", job, "--out", folder.resolve("b"), "--set", "partitions=5").succeeded();
    assertThat(Cli.content(folder.resolve("a")).equals(Cli.content(folder.resolve("b")))).isTrue();
    assertThat(Location.of(folder + "/a/policy").dataFiles()).hasSizeGreaterThan(2);
    assertThat(
            Cli.result(folder.resolve("a")).rows(ResultTable.POLICY).stream()
                .map(row -> Integer.valueOf(row.text("state")))
                .toList()
                .equals(IntStream.range(0, 260_000).boxed().toList()))
        .isTrue();
  }
}
