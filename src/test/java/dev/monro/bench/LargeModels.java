package dev.monro.bench;

import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import java.util.function.ObjDoubleConsumer;

/** Decision processes of a million states and more. */
public final class LargeModels {
  private LargeModels() {}

  /**
   * Successors, their weights and their rewards come from a hash of the pair, so the model takes no
   * memory.
   */
  public record Scattered(@Override int states, int choices, int successors)
      implements DecisionProcess, TransitionLaw {
    @Override
    public int actions(int state) {
      return choices;
    }

    private Move move(int state, int action, int k) {
      long bits = ((long) state * choices + action) * successors + k + 1;
      for (int round = 0; round < 2; round++) {
        bits *= 0x9E3779B97F4A7C15L;
        bits ^= bits >>> 29;
      }
      return new Move((int) (((bits >>> 32) * states) >>> 32), (double) (bits & 0xFFFF) / 0x1000);
    }

    @Override
    public Move step(int state, int action, RandomStream random) {
      return move(state, action, random.nextInt(successors));
    }

    @Override
    public void moves(int state, int action, ObjDoubleConsumer<Move> each) {
      for (int k = 0; k < successors; k++) {
        each.accept(move(state, action, k), 1.0 / successors);
      }
    }
  }

  public static String job(int states, int choices, int successors) {
    return "problem { model = \""
        + Scattered.class.getName()
        + "\", states = "
        + states
        + ", choices = "
        + choices
        + ", successors = "
        + successors
        + ", discount = 0.9 }\nmethods.exact.tolerance = 0.001\n";
  }
}
