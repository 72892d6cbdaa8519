package dev.monro.bench;

import dev.monro.stats.Sample;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The on-line learners on the three classic grid worlds, built from their published rules. */
public final class ToyText {
  private static final String HEADER = "state,action,next_state,probability,reward,done\n";

  private ToyText() {}

  static void run() throws IOException {
    Path file = Files.createTempFile("monro", ".csv");
    for (Map.Entry<String, String> world :
        new TreeMap<>(Map.of("taxi", taxi(), "cliff walking", cliff(), "frozen lake", lake()))
            .entrySet()) {
      for (double discount : new double[] {0.9, 0.99}) {
        Trial trial =
            Trial.of(
                "replications = 4, problem { model = table, file = \""
                    + Cli.write(file, world.getValue())
                    + "\", discount = "
                    + discount
                    + " }, methods { q-learning { mode = online, checkpoints = 1 }, actor-critic {"
                    + " mode = online, checkpoints = 1 } }");
        Sample q = trial.finals("gap", "method", "q-learning");
        Sample critic = trial.finals("gap", "method", "actor-critic");
        Benchmarks.print(
            "| %s | %s | %.2f%% | %.2f%% | %.2f%% | %.2f%% |",
            world.getKey(),
            discount,
            100 * q.quantile(0.5),
            100 * q.quantile(1),
            100 * critic.quantile(0.5),
            100 * critic.quantile(1));
      }
    }
    Files.delete(file);
  }

  private static String row(
      int state, int action, int next, double probability, double reward, boolean done) {
    return state + "," + action + "," + next + "," + probability + "," + reward + "," + done + "\n";
  }

  /** Dietterich's taxi: a square, the passenger's stand or 4 for aboard, and the destination. */
  public static String taxi() {
    List<Integer> stands = List.of(0, 4, 20, 23);
    Set<Integer> wallOnRight = Set.of(1, 6, 15, 17, 20, 22);
    StringBuilder text = new StringBuilder(HEADER);
    for (int state = 0; state < 500; state++) {
      for (int action = 0; action < 6; action++) {
        int square = state / 20;
        int passenger = state / 4 % 5;
        int goal = state % 4;
        int stand = stands.indexOf(square);
        double reward = -1;
        boolean done = false;
        switch (action) {
          case 0 -> square += square < 20 ? 5 : 0;
          case 1 -> square -= square >= 5 ? 5 : 0;
          case 2 -> square += square % 5 < 4 && !wallOnRight.contains(square) ? 1 : 0;
          case 3 -> square -= square % 5 > 0 && !wallOnRight.contains(square - 1) ? 1 : 0;
          case 4 -> {
            reward = passenger == stand ? -1 : -10;
            passenger = passenger == stand ? 4 : passenger;
          }
          default -> {
            boolean drops = passenger == 4 && stand >= 0;
            done = drops && stand == goal;
            reward = done ? 20 : drops ? -1 : -10;
            passenger = drops ? stand : passenger;
          }
        }
        text.append(row(state, action, 20 * square + 4 * passenger + goal, 1, reward, done));
      }
    }
    return text.toString();
  }

  private static int moved(int square, int direction, int width, int height) {
    return width
            * Math.max(0, Math.min(height - 1, square / width + new int[] {0, 1, 0, -1}[direction]))
        + Math.max(0, Math.min(width - 1, square % width + new int[] {-1, 0, 1, 0}[direction]));
  }

  public static String cliff() {
    StringBuilder text = new StringBuilder(HEADER);
    for (int state = 0; state < 48; state++) {
      for (int action = 0; action < 4; action++) {
        int next = moved(state, action, 12, 4);
        boolean falls = next > 36 && next < 47;
        text.append(row(state, action, falls ? 36 : next, 1, falls ? -100 : -1, next == 47));
      }
    }
    return text.toString();
  }

  public static String lake() {
    Set<Integer> ends = Set.of(19, 29, 35, 41, 42, 46, 49, 52, 54, 59, 63);
    StringBuilder text = new StringBuilder(HEADER);
    for (int state = 0; state < 64; state++) {
      for (int action = 0; action < 4; action++) {
        for (int slip = 3; slip <= 5; slip++) {
          int next = ends.contains(state) ? state : moved(state, (action + slip) % 4, 8, 8);
          text.append(
              row(
                  state,
                  action,
                  next,
                  1 / 3.0,
                  next == 63 && state != 63 ? 1 : 0,
                  ends.contains(next)));
        }
      }
    }
    return text.toString();
  }
}
