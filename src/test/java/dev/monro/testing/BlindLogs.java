package dev.monro.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Families of logs from structured processes, written by a model without sight of the method. */
public final class BlindLogs {
  private static final int END = -1;

  private BlindLogs() {}

  /** Returns three families with 1.5 to 4 rows for each state-action pair, on average. */
  public static List<LogFamily> all() {
    return List.of(
        new Family("treatment", new Treatment(5, 4), new Shape(200, 9, 5, 1, true, 0), 3),
        new Family("shop", new Shop(30), new Shape(150, 12, 68, 0.95, false, 0), 4),
        new Family("credit", new Credit(12, 10), new Shape(480, 15, 16, 0.97, true, 0.04), 1.5));
  }

  /** Returns the same three with fewer states and 100 rows for each pair, on average. */
  public static List<LogFamily> dense() {
    return List.of(
        new Family("treatment-dense", new Treatment(4, 3), new Shape(120, 9, 5, 1, true, 0), 100),
        new Family("shop-dense", new Shop(20), new Shape(100, 12, 48, 0.95, false, 0), 100),
        new Family("credit-dense", new Credit(5, 4), new Shape(80, 15, 6, 0.97, true, 0.04), 100));
  }

  /** Pays {@code fixed} plus a lognormal amount with mean {@code mean} and log deviation sigma. */
  record Outcome(int next, double chance, double fixed, double mean, double sigma) {}

  /** With a positive {@code cut}, episodes are cut off with that chance after each move. */
  record Shape(int states, int actions, int start, double discount, boolean episodic, double cut) {}

  interface Law {
    List<Outcome> outcomes(int state, int action);

    /** Returns the behaviour's weight on an action, up to a factor for each state. */
    double habit(int state, int action);
  }

  private static int clamp(int level, int levels) {
    return Math.max(0, Math.min(levels - 1, level));
  }

  /**
   * A course of treatment, by severity, toxicity and resistance, with three drugs at three doses.
   * The first drug breeds resistance, the second is toxic and the third is mild. Doctors raise the
   * dose with severity, but stay with the first drug too long and pay little heed to toxicity.
   */
  record Treatment(int toxicities, int resistances) implements Law {
    @Override
    public List<Outcome> outcomes(int state, int action) {
      int severity = state % 10, toxicity = state / 10 % toxicities;
      int resistance = state / 10 / toxicities, drug = action / 3;
      double dose = (action % 3 + 1) / 3.0, harm = toxicity / (toxicities - 1.0);
      double potency = drug == 0 ? 1.5 - 1.3 * resistance / (resistances - 1) : 1.7 - 0.6 * drug;
      double effect = 1 - Math.exp(-1.4 * potency * dose), better = 0.08 + 0.7 * effect;
      double worse = 0.45 * (1 - effect), toxic = (drug == 0 ? 0.4 : drug == 1 ? 0.7 : 0.1) * dose;
      double clears = 0.4 * (1 - dose), resists = drug == 0 ? 0.35 - 0.15 * dose : 0.02;
      double[] course = {0.35 * better, 0.65 * better, 1 - better - worse, worse};
      double[] side = {clears, 1 - clears - toxic, toxic};
      double dies = 0.002 + 0.16 * Math.pow(severity / 9.0, 3) + 0.12 * harm * harm * dose;
      double quits = 0.02 + 0.03 * harm, cost = -(drug == 1 ? 2 : 1) * dose - 0.5 - harm;
      double stays = 1 - dies - quits;
      List<Outcome> out = new ArrayList<>();
      out.add(new Outcome(END, dies, cost - 60, 0, 0));
      out.add(new Outcome(END, quits, cost - 3 * severity, 0, 0));
      for (int i = 0; i < 24; i++) {
        int s = severity + i % 4 - 2, t = clamp(toxicity + i / 4 % 3 - 1, toxicities);
        int next = clamp(s, 10) + 10 * (t + toxicities * clamp(resistance + i / 12, resistances));
        double p = stays * course[i % 4] * side[i / 4 % 3] * (i < 12 ? 1 - resists : resists);
        out.add(new Outcome(s < 0 ? END : next, p, s < 0 ? cost + 100 - 25 * harm : cost, 0, 0));
      }
      return out;
    }

    @Override
    public double habit(int state, int action) {
      boolean spent = state / 10 / toxicities == resistances - 1;
      double harm = state / 10 % toxicities / (toxicities - 1.0);
      double drug = action >= 6 ? 0.6 + harm : action < 3 ? (spent ? 1.5 : 5) : spent ? 3 : 1;
      return drug * Math.exp(-1.3 * Math.abs(action % 3 - (0.4 + state % 10 / 5.0 - 0.4 * harm)));
    }
  }

  /**
   * A shop that never closes, by stock and a drifting market, with four sizes of order and three
   * prices. Demand is Poisson, deliveries may fail, and a customer turned away cools the market.
   * The keeper tops up to one level in every market and favours the middle price.
   */
  record Shop(int stocks) implements Law {
    @Override
    public List<Outcome> outcomes(int state, int action) {
      int stock = state % stocks, market = state / stocks, order = 4 * (action / 3);
      int tier = action % 3, price = 6 + 2 * tier;
      double rate = (2 + 1.2 * market) * Math.exp((0.4 - 0.06 * market) * (8 - price));
      double mass = Math.exp(-rate), tail = 1;
      List<Outcome> out = new ArrayList<>();
      for (int demand = 0; demand <= stock + 1; demand++) {
        double p = demand > stock ? Math.max(0, tail) : mass;
        double down = demand > stock ? 0.35 : 0.06 + 0.04 * tier, up = 0.16 - 0.04 * tier;
        double[] drift = {down, 1 - down - up, up};
        for (int i = 0; i < 6; i++) {
          int sold = Math.min(demand, stock), got = i < 3 ? order : 0;
          int next = clamp(stock - sold + got, stocks) + stocks * clamp(market + i % 3 - 1, 5);
          double profit = price * sold - 3.5 * got - (got > 0 ? 5 : 0) - 0.25 * stock;
          out.add(new Outcome(next, p * drift[i % 3] * (i < 3 ? 0.9 : 0.1), profit, 0, 0));
        }
        tail -= mass;
        mass *= rate / (demand + 1);
      }
      return out;
    }

    @Override
    public double habit(int state, int action) {
      int stock = state % stocks, order = 4 * (action / 3);
      double fit = Math.exp(-Math.abs(order - Math.max(0, 12 - stock)) / 2.5);
      return (0.02 + fit) * (action % 3 == 1 ? 3 : action % 3 == 0 && stock > 14 ? 2 : 1);
    }
  }

  /**
   * Credit accounts, by risk grade, balance and arrears, with five changes of limit and three
   * rates. Income is lognormal, and rare write-offs cost many months of it, so a high limit and
   * rate look best in a small sample. Staff follow a rule, seldom override it, and never raise the
   * limit of an account in arrears. Accounts leave the log at random times while still open.
   */
  record Credit(int grades, int balances) implements Law {
    @Override
    public List<Outcome> outcomes(int state, int action) {
      int grade = state % grades, balance = state / grades % balances;
      int late = state / grades / balances, limit = action / 3 - 2, rate = action % 3;
      double risk = grade / (grades - 1.0), use = balance / (balances - 1.0);
      double owed = 10 * Math.exp(2.2 * use + 0.08 * limit), income = owed * (0.05 + 0.02 * rate);
      double strain = Math.exp(2 * risk + 0.8 * use + 0.3 * rate + 0.1 * limit);
      double loss = 0.0006 * strain * Math.pow(2.2, late);
      double leaves = 0.012 + 0.015 * (1 - risk) * rate * rate + 0.012 * Math.max(0, -limit);
      double slips = Math.min(0.45, 0.014 * strain + 0.08 * late);
      double cures = 0.45 - 0.1 * rate - 0.04 * limit;
      double sinks = late > 0 ? 0.3 : 0.05 + 0.02 * rate, rises = late > 0 ? 0.02 : 0.09;
      double grows = 0.24 + 0.1 * limit - 0.015 * rate, shrinks = 0.18 - 0.07 * limit;
      double[] arrears = {cures, 1 - cures - slips, slips};
      double[] rating = {rises, 1 - rises - sinks, sinks};
      double[] debt = {shrinks, 1 - shrinks - grows, grows};
      List<Outcome> out = new ArrayList<>();
      out.add(new Outcome(END, loss, 0, -2.5 * owed, 0.9));
      out.add(new Outcome(END, leaves, 0, 0, 0));
      for (int i = 0; i < 27; i++) {
        int l = clamp(late + i / 9 - 1, 4), b = clamp(balance + i / 3 % 3 - 1, balances);
        int next = clamp(grade + i % 3 - 1, grades) + grades * (b + balances * l);
        double p = (1 - loss - leaves) * rating[i % 3] * debt[i / 3 % 3] * arrears[i / 9];
        out.add(new Outcome(next, p, -0.2 - 0.3 * late, l > late ? 0 : income, 1.1));
      }
      return out;
    }

    @Override
    public double habit(int state, int action) {
      int late = state / grades / balances, limit = action / 3 - 2;
      double risk = state % grades / (grades - 1.0);
      int ruleLimit = late > 0 ? -Math.min(2, late) : risk < 0.3 ? 1 : 0;
      int ruleRate = late > 0 || risk > 0.6 ? 2 : 1;
      int distance = Math.abs(limit - ruleLimit) + Math.abs(action % 3 - ruleRate);
      return late > 0 && limit > 0 ? 0 : Math.pow(0.12, distance);
    }
  }

  static final class Family implements LogFamily {
    private final String name;
    private final Shape shape;
    private final int rows;
    private final Outcome[][][] outcomes;
    private final double[][] behaviour;

    Family(String name, Law law, Shape shape, double rowsPerPair) {
      this.name = name;
      this.shape = shape;
      rows = (int) (rowsPerPair * shape.states() * shape.actions());
      outcomes = new Outcome[shape.states()][shape.actions()][];
      behaviour = new double[shape.states()][shape.actions()];
      for (int s = 0; s < shape.states(); s++) {
        for (int a = 0; a < shape.actions(); a++) {
          outcomes[s][a] = law.outcomes(s, a).toArray(new Outcome[0]);
          behaviour[s][a] = law.habit(s, a);
        }
        double sum = Arrays.stream(behaviour[s]).sum();
        behaviour[s] = Arrays.stream(behaviour[s]).map(w -> w / sum).toArray();
      }
    }

    @Override
    public String name() {
      return name;
    }

    @Override
    public String settings() {
      return "discount = " + shape.discount() + "\ninitial-state = " + shape.start() + "\n";
    }

    @Override
    public String log(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      StringBuilder csv = new StringBuilder(shape.episodic() ? "episode," : "");
      csv.append("state,action,next_state,reward").append(shape.episodic() ? ",done" : "");
      csv.append(shape.cut() > 0 ? ",truncated\n" : "\n");
      int state = shape.start(), episode = 0;
      boolean open = false;
      for (int row = 0; row < rows || open; row++) {
        int action = pick(behaviour[state], random);
        Outcome[] all = outcomes[state][action];
        Outcome o = all[pick(Arrays.stream(all).mapToDouble(Outcome::chance).toArray(), random)];
        double noise = Math.exp(o.sigma() * (random.nextGaussian() - o.sigma() / 2));
        double reward = Math.round((o.fixed() + o.mean() * noise) * 1e4) / 1e4;
        boolean done = o.next() == END, cut = !done && random.nextDouble() < shape.cut();
        csv.append(shape.episodic() ? episode + "," : "");
        csv.append(state + "," + action + "," + (done ? shape.states() : o.next()) + "," + reward);
        csv.append(shape.episodic() ? (done ? ",1" : ",0") : "");
        csv.append(shape.cut() > 0 ? (cut ? ",1\n" : ",0\n") : "\n");
        open = shape.episodic() && !done && !cut;
        episode += open ? 0 : 1;
        state = done || cut ? shape.start() : o.next();
      }
      return csv.toString();
    }

    private static int pick(double[] chances, SplittableRandom random) {
      double u = random.nextDouble();
      int last = 0;
      for (int i = 0; i < chances.length && u >= 0; i++) {
        last = chances[i] > 0 ? i : last;
        u -= chances[i];
      }
      return last;
    }

    @Override
    public double value(Map<Integer, Map<Integer, Double>> policy) {
      return sweep(1, s -> mix(s, a -> chance(policy.get(s), s, a)));
    }

    private double chance(Map<Integer, Double> choice, int state, int action) {
      return choice == null ? behaviour[state][action] : choice.getOrDefault(action, 0.0);
    }

    @Override
    public double optimum() {
      int n = shape.actions();
      return sweep(n, pair -> mix(pair / n, a -> a == pair % n ? 1 : 0));
    }

    /** Returns the value of a mixture of actions, as a function of the values of all states. */
    private ToDoubleFunction<double[]> mix(int state, IntToDoubleFunction weight) {
      double[] row = new double[shape.states() + 1]; // Shifted by one, to hold END.
      double sum = 0;
      for (int a = 0; a < shape.actions(); a++) {
        for (Outcome o : outcomes[state][a]) {
          row[o.next() + 1] += weight.applyAsDouble(a) * o.chance();
          sum += weight.applyAsDouble(a) * o.chance() * (o.fixed() + o.mean());
        }
      }
      double reward = sum;
      int[] next = IntStream.range(0, shape.states()).filter(t -> row[t + 1] > 0).toArray();
      return values -> {
        double future = 0;
        for (int t : next) {
          future += row[t + 1] * values[t];
        }
        return reward + shape.discount() * future;
      };
    }

    /** Converges for every policy, since each move is discounted or has a chance to end. */
    private double sweep(int choices, IntFunction<ToDoubleFunction<double[]>> backup) {
      var backups = IntStream.range(0, shape.states() * choices).mapToObj(backup).toList();
      double[] values = new double[shape.states()];
      for (double change = 1; change > 1e-11; ) {
        change = 0;
        for (int s = 0; s < values.length; s++) {
          double best = Double.NEGATIVE_INFINITY;
          for (int i = 0; i < choices; i++) {
            best = Math.max(best, backups.get(s * choices + i).applyAsDouble(values));
          }
          change = Math.max(change, Math.abs(best - values[s]));
          values[s] = best;
        }
      }
      return values[shape.start()];
    }
  }
}
