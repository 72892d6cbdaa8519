package dev.monro.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.exact.Exact;
import dev.monro.control.exact.ToleranceSetting;
import dev.monro.method.BatchExecutor;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.random.StreamAddress;
import dev.monro.testing.RandomModel;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * The exact solver beside modified policy iteration on scipy.sparse. Both start from a law that is
 * already in sparse rows.
 */
final class SolverPeers {
  private static final int STATES = 100_000;
  private static final int TEN = 10;

  private SolverPeers() {}

  private static Policy solve(DecisionProblem problem) {
    Search<Policy> search =
        new Exact(new ToleranceSetting(1e-6), null)
            .start(problem, new RunContext(StreamAddress.of(0), BatchExecutor.LOCAL, 0, 1));
    while (!search.isFinished()) {
      search.advance();
    }
    assertThat(search.fellShort()).isFalse();
    return search.solution();
  }

  static void run() throws Exception {
    for (int reach : new int[] {0, TEN}) {
      RandomModel model = RandomModel.of(1, STATES, TEN, TEN, reach, false);
      Path file = Files.createTempFile("monro", ".bin");
      try (DataOutputStream out =
          new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
        for (int row = 0; row < STATES * TEN * TEN; row++) {
          out.writeDouble(model.next()[row / 100][row / TEN % TEN][row % TEN]);
          out.writeDouble(model.probability()[row / 100][row / TEN % TEN][row % TEN]);
          out.writeDouble(model.reward()[row / 100][row / TEN % TEN][row % TEN]);
        }
      }
      DecisionProblem problem = model.under("discount = 0.99");
      double[] values = solve(problem).values();
      System.gc();
      double ours = Benchmarks.best(() -> solve(problem));
      JsonNode scipy = Benchmarks.python("solve", file, STATES, TEN, TEN);
      Files.delete(file);
      for (int state = 0; state < scipy.get("values").size(); state++) {
        assertThat(values[state])
            .isCloseTo(scipy.get("values").get(state).asDouble(), within(2e-6));
      }
      Benchmarks.ratio(
          "exact solve, successors " + (reach == 0 ? "at random" : "within 10"),
          ours,
          "scipy.sparse",
          scipy.get("seconds").asDouble());
    }
  }
}
