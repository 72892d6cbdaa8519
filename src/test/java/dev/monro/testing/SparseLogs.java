package dev.monro.testing;

import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;

/**
 * Logs of a random process, each of whose pairs leads to three states. An episode ends with a tenth
 * of its steps, and then pays 1 or 0; a long run pays at every step, with normal noise.
 *
 * @param habit the share of a state's rows that go to its first action, beyond an even share
 */
@SuppressWarnings("ArrayRecordComponent")
public record SparseLogs(
    String name, int rows, boolean episodic, double habit, int[][][] next, double[][] means)
    implements LogFamily {
  private static final double ENDING = 0.1;
  private static final double DISCOUNT = 0.9;

  /** Takes as {@code effect} how much actions differ: with 0, they have one law in each state. */
  public static SparseLogs of(
      int states, int actions, double rowsAPair, boolean episodic, double effect, double habit) {
    SplittableRandom random = new SplittableRandom(31L * states + actions);
    int[][][] next = new int[states][actions][];
    double[][] means = new double[states][actions];
    for (int s = 0; s < states; s++) {
      double own = random.nextGaussian();
      // The first state is often met, and every state can be reached.
      int[] shared = {
        (s + 1) % states,
        random.nextInt(8) == 0 ? 0 : random.nextInt(states),
        random.nextInt(states)
      };
      for (int a = 0; a < actions; a++) {
        next[s][a] =
            effect == 0 ? shared : new int[] {shared[0], shared[1], random.nextInt(states)};
        double mean = own / 2 + effect * random.nextGaussian();
        means[s][a] = episodic ? 1 / (1 + Math.exp(-1 - 2 * mean)) : mean;
      }
    }
    return new SparseLogs(
        String.format(
            Locale.ROOT,
            "%d x %d, %s a pair, %s%s%s",
            states,
            actions,
            Wording.number(rowsAPair),
            episodic ? "episodes" : "one run",
            habit > 0 ? ", a habit" : "",
            effect == 0 ? ", no action matters" : ""),
        (int) (rowsAPair * states * actions),
        episodic,
        habit,
        next,
        means);
  }

  @Override
  public String log(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    StringBuilder text =
        new StringBuilder(
            episodic
                ? "episode,state,action,next_state,reward,done\n"
                : "state,action,next_state,reward\n");
    for (int row = 0, episode = 0, state = 0; row < rows || (episodic && state >= 0); row++) {
      state = Math.max(0, state);
      int action = random.nextDouble() < habit ? 0 : random.nextInt(means[0].length);
      int after = next[state][action][random.nextInt(3)];
      boolean ends = episodic && random.nextDouble() < ENDING;
      text.append(episodic ? episode + "," : "")
          .append(state)
          .append(',')
          .append(action)
          .append(',')
          .append(after)
          .append(',')
          .append(
              !episodic
                  ? (float) (means[state][action] + random.nextGaussian())
                  : ends && random.nextDouble() < means[state][action] ? 1 : 0)
          .append(!episodic ? "\n" : ends ? ",1\n" : ",0\n");
      episode += ends ? 1 : 0;
      state = ends ? -1 : after;
    }
    return text.toString();
  }

  @Override
  public String settings() {
    return "initial-state = 0, discount = " + (episodic ? 1 : DISCOUNT);
  }

  private double worth(int state, int action, double[] values) {
    int[] after = next[state][action];
    return (episodic ? ENDING : 1) * means[state][action]
        + (episodic ? 1 - ENDING : DISCOUNT)
            * (values[after[0]] + values[after[1]] + values[after[2]])
            / 3;
  }

  private double solve(ToDoubleBiFunction<Integer, double[]> backup) {
    double[] values = new double[means.length];
    for (int sweep = 0; sweep < 150; sweep++) {
      Arrays.setAll(values, state -> backup.applyAsDouble(state, values));
    }
    return values[0];
  }

  @Override
  public double value(Map<Integer, Map<Integer, Double>> policy) {
    int actions = means[0].length;
    double[][] shares =
        IntStream.range(0, means.length)
            .mapToObj(
                state ->
                    Vectors.of(
                        actions,
                        action ->
                            policy.containsKey(state)
                                ? policy.get(state).getOrDefault(action, 0.0)
                                : (1 - habit) / actions + (action == 0 ? habit : 0)))
            .toArray(double[][]::new);
    return solve(
        (state, values) -> {
          double sum = 0;
          for (int action = 0; action < actions; action++) {
            sum +=
                shares[state][action] == 0
                    ? 0
                    : shares[state][action] * worth(state, action, values);
          }
          return sum;
        });
  }

  @Override
  public double optimum() {
    return solve(
        (state, values) ->
            IntStream.range(0, means[0].length)
                .mapToDouble(action -> worth(state, action, values))
                .max()
                .orElseThrow());
  }
}
