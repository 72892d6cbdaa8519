package dev.monro.testing;

import dev.monro.control.exact.Exact;
import dev.monro.math.Vectors;
import dev.monro.model.Move;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.BinomialDistribution;

/**
 * A small decision process with a known law, from which logs are drawn and on which their policies
 * are valued.
 */
@SuppressWarnings("ArrayRecordComponent")
public record KnownProcess(String name, RandomModel model, int[] habit, double discount) {
  private interface Law {
    void list(int state, int action, Outcome each);
  }

  private interface Outcome {
    void add(int next, double probability, double reward);
  }

  private static RandomModel model(int states, int actions, Law law) {
    RandomModel model =
        new RandomModel(
            new int[states][actions][],
            new double[states][actions][],
            new double[states][actions][],
            new double[states][actions][]);
    for (int s = 0; s < states; s++) {
      for (int a = 0; a < actions; a++) {
        List<double[]> all = new ArrayList<>();
        law.list(
            s, a, (next, probability, reward) -> all.add(new double[] {next, probability, reward}));
        model.next()[s][a] = all.stream().mapToInt(row -> (int) row[0]).toArray();
        model.probability()[s][a] = all.stream().mapToDouble(row -> row[1]).toArray();
        model.reward()[s][a] = all.stream().mapToDouble(row -> row[2]).toArray();
        model.time()[s][a] = Vectors.of(all.size(), k -> 1);
      }
    }
    return model;
  }

  /**
   * A machine that wears, and is run, serviced or replaced; the habit replaces it from a given
   * wear.
   */
  public static KnownProcess machine(int replacedAt) {
    return new KnownProcess(
        "machine, replaced at " + replacedAt,
        model(
            8,
            3,
            (s, a, each) -> {
              double yield = 10 - 0.2 * s * s;
              for (int noise = -3; noise <= 3; noise += 6) {
                if (a == 0) {
                  each.add(s, 0.3, yield + noise);
                  each.add(Math.min(7, s + 1), 0.15, yield + noise);
                  each.add(Math.min(7, s + 2), 0.05, yield - 5 + noise);
                } else if (a == 1) {
                  each.add(Math.max(0, s - 2), 0.35, yield - 7 + noise);
                  each.add(s, 0.15, yield - 7 + noise);
                } else {
                  each.add(0, 0.5, -12 + noise);
                }
              }
            }),
        IntStream.range(0, 8).map(s -> s >= replacedAt ? 2 : 0).toArray(),
        0.9);
  }

  /** A shelf of up to 7 units with binomial demand; the habit orders up to a level. */
  public static KnownProcess shop(int level) {
    BinomialDistribution demand = new BinomialDistribution(null, 5, 0.45);
    return new KnownProcess(
        "shop, filled to " + level,
        model(
            8,
            4,
            (s, a, each) -> {
              int stock = Math.min(7, s + a);
              for (int sold = 0; sold <= 5; sold++) {
                each.add(
                    Math.max(0, stock - sold),
                    demand.probability(sold),
                    5 * Math.min(stock, sold) - 2 * a - (a > 0 ? 1 : 0) - 0.3 * stock);
              }
            }),
        IntStream.range(0, 8).map(s -> Math.max(0, Math.min(3, level - s))).toArray(),
        0.95);
  }

  /** Random moves and rewards; the habit is the first action, or else the optimal one. */
  public static KnownProcess random(long seed, boolean expert) {
    RandomModel model = RandomModel.of(seed, 10, 3, 4, 0, false);
    return new KnownProcess(
        "random " + seed + (expert ? ", optimal habit" : ""),
        model,
        expert ? Exact.optimum(model.under("discount = 0.9")).orElseThrow() : new int[10],
        0.9);
  }

  /** Returns a log of one run, in which a share of the actions is chosen at random. */
  public String log(int rows, double exploration, long seed) {
    RandomStream random = StreamAddress.of(seed).open();
    StringBuilder text = new StringBuilder("state,action,next_state,reward\n");
    for (int row = 0, state = 0; row < rows; row++) {
      int action =
          random.nextDouble() < exploration ? random.nextInt(model.actions(state)) : habit[state];
      Move move = model.step(state, action, random);
      text.append(state)
          .append(',')
          .append(action)
          .append(',')
          .append(move.next())
          .append(',')
          .append(move.reward())
          .append('\n');
      state = move.next();
    }
    return text.toString();
  }

  /** Returns the family of its logs of so many rows. */
  public LogFamily logs(int rows, double exploration) {
    return new LogFamily() {
      @Override
      public String name() {
        return name + ", " + Wording.count(rows, "row");
      }

      @Override
      public String log(long seed) {
        return KnownProcess.this.log(rows, exploration, seed);
      }

      @Override
      public String settings() {
        return "initial-state = 0, discount = " + discount;
      }

      @Override
      public double value(Map<Integer, Map<Integer, Double>> policy) {
        return solve(
            (s, worth) ->
                IntStream.range(0, worth.length)
                    .mapToDouble(
                        a ->
                            worth[a]
                                * (policy.containsKey(s)
                                    ? policy.get(s).getOrDefault(a, 0.0)
                                    : exploration / worth.length
                                        + (a == habit[s] ? 1 - exploration : 0)))
                    .sum());
      }

      @Override
      public double optimum() {
        return solve((s, worth) -> Arrays.stream(worth).max().orElseThrow());
      }
    };
  }

  /**
   * Returns the value from state 0, by plain sweeps, given a state's value from those of its
   * actions.
   */
  private double solve(ToDoubleBiFunction<Integer, double[]> backup) {
    double[] values = new double[habit.length];
    for (int sweep = 0; sweep < 500; sweep++) {
      Arrays.setAll(
          values,
          s ->
              backup.applyAsDouble(
                  s,
                  Vectors.of(
                      model.actions(s),
                      a ->
                          Vectors.dot(
                              model.probability()[s][a],
                              Vectors.of(
                                  model.next()[s][a].length,
                                  k ->
                                      model.reward()[s][a][k]
                                          + discount * values[model.next()[s][a][k]])))));
    }
    return values[0];
  }
}
