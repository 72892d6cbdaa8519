package dev.monro.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.exact.Exact;
import dev.monro.control.exact.ToleranceSetting;
import dev.monro.method.Cluster;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.model.DecisionProcess;
import dev.monro.model.TransitionLaw;
import dev.monro.random.StreamAddress;
import dev.monro.testing.RandomModel;
import java.io.BufferedOutputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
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

  private static Policy solve(DecisionProblem problem, double tolerance) {
    Search<Policy> search =
        new Exact(new ToleranceSetting(tolerance), null)
            .start(problem, new RunContext(StreamAddress.of(0), Cluster.LOCAL, 0, 1));
    while (!search.isFinished()) {
      search.advance();
    }
    assertThat(search.fellShort()).isFalse();
    return search.solution();
  }

  static void run() throws Exception {
    for (int reach : new int[] {0, TEN}) {
      compare(
          "exact solve, successors " + (reach == 0 ? "at random" : "within 10"),
          RandomModel.of(1, STATES, TEN, TEN, reach, false),
          TEN,
          0.99,
          1e-6);
    }
  }

  /**
   * Takes a model in which every state has the same number of actions, and every pair that of
   * outcomes.
   */
  static void compare(
      String name, DecisionProcess model, int outcomes, double discount, double tolerance)
      throws Exception {
    Path file = Files.createTempFile("monro", ".bin");
    ByteBuffer pair = ByteBuffer.allocate(3 * Double.BYTES * outcomes);
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
      for (int state = 0; state < model.states(); state++) {
        for (int action = 0; action < model.actions(state); action++) {
          ((TransitionLaw) model)
              .moves(
                  state,
                  action,
                  (move, probability) ->
                      pair.putDouble(move.next()).putDouble(probability).putDouble(move.reward()));
          out.write(pair.clear().array());
        }
      }
    }
    DecisionProblem problem =
        new DecisionProblem(model, RandomModel.criterion("discount = " + discount));
    double[] values = solve(problem, tolerance).values();
    System.gc();
    double ours = Benchmarks.best(() -> solve(problem, tolerance));
    JsonNode scipy =
        Benchmarks.python(
            "solve", file, model.states(), model.actions(0), outcomes, discount, tolerance);
    Files.delete(file);
    for (int state = 0; state < scipy.get("values").size(); state++) {
      assertThat(values[state])
          .isCloseTo(scipy.get("values").get(state).asDouble(), within(2 * tolerance));
    }
    Benchmarks.ratio(name, ours, "scipy.sparse", scipy.get("seconds").asDouble());
  }
}
