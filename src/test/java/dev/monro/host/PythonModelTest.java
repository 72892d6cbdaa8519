package dev.monro.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a job can pass to a decision process in Python, and what that may answer. */
class PythonModelTest {
  private static final String SHOP =
      """
      def start(): return STOCK
      def actions(s): return ["sell", "wait"]
      def transitions(s, a):
          return [(1, s, 0) if a == "wait" else (1, s - 1, PRICE if s else -PRICE * float("inf"))]
      STOCK, PRICE = 2, 1
      """;
  private static final String CONFIGURE =
      """
      def configure(first_stock=1, prices={"tea": [5]}):
          global STOCK, PRICE
          STOCK, PRICE = first_stock, prices["tea"][0]
      """;

  @TempDir Path folder;

  private Path job(String model, String settings) {
    Cli.write(folder.resolve("m.py"), model);
    return Cli.write(
        folder.resolve("job.conf"),
        "problem { model = process, file = m.py, discount = 0.9, " + settings + " }");
  }

  private double score(String model, String settings) {
    return Trial.ofFile(job(model, settings).toString()).median("score");
  }

  @Test
  void anInfinitePenaltyMarksAnActionThatIsNotOffered() {
    assertThat(score(SHOP, "")).isCloseTo(1.9, within(1e-7));
    assertThat(score(SHOP + "PRICE = -1", "goal = minimize")).isCloseTo(-1.9, within(1e-7));
    Cli.run("check", job(SHOP + "PRICE = -1", "")).refused("finite reward");
    Cli.run("check", job(SHOP.replace(", \"wait\"]", "]"), ""))
        .refused("state (0)", "none is offered");
  }

  @Test
  void argumentsArePassedByName() {
    assertThat(score(SHOP + CONFIGURE, "")).isCloseTo(5, within(1e-7));
    assertThat(score(SHOP + CONFIGURE, "arguments { first-stock = 3, prices.tea = [10] }"))
        .isCloseTo(27.1, within(1e-7));
    Cli.run("check", job(SHOP + CONFIGURE, "arguments.stock = 3")).refused("stock", "first_stock");
    Cli.run("check", job(SHOP, "arguments.stock = 3")).refused("def configure(stock)");
    Cli.run("check", job(SHOP, "arguments = 3")).refused("arguments");
  }

  @Test
  void statesThatNeverRepeatAreRefusedButAFineGridIsNot() {
    String model =
        """
        def start(): return 0.5
        def actions(s): return ["go"]
        def transitions(s, a): return [(0.1, %s, 1) for k in range(10)]
        """;
    Cli.run("check", job(model.formatted("(s + k) / 10.1"), ""))
        .refused("never to repeat", "real numbers");
    Cli.run("check", job(model.formatted("(int(s) * 10 + k) % 3000 + 0.5"), ""))
        .succeeded()
        .said("3,000 states");
  }
}
