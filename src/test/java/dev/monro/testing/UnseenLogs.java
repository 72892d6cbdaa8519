package dev.monro.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Two families of sparse logs, written by a model without sight of the method. */
public final class UnseenLogs {
  private UnseenLogs() {}

  public static List<LogFamily> all() {
    return List.of(glider(), reservoir());
  }

  /** 450 flights: 12 legs, 12 heights, 3 skies. Reaching the goal earns 1, and landing short 0. */
  private static LogFamily glider() {
    Law f = new Law(432, 8);
    double[][] weather = {{0.86, 0.13, 0.01}, {0.11, 0.82, 0.07}, {0.04, 0.2, 0.76}};
    SplittableRandom terrain = new SplittableRandom(7411);
    double[] thermal = terrain.doubles(12, 0.4, 1.4).toArray();
    double[] ridge = terrain.doubles(12, -0.9, 0.9).toArray();
    for (int s = 0; s < 432; s++) {
      int leg = s / 36;
      int height = s / 3 % 12;
      int sky = s % 3;
      for (int a = 0; a < 8; a++) {
        int track = a / 2; // Stay and climb, or glide: direct, by the ridge, or under clouds.
        int fast = a % 2;
        double lift = thermal[leg] * sky;
        double air = (track == 2 && height < 6) ? ridge[leg] : track == 3 ? 0.5 * (sky - 1.2) : 0;
        double climb = a == 0 ? lift - 0.35 : a == 1 ? 0.8 * lift - 0.2 : air - 0.8 - 0.7 * fast;
        double[] heights = bell(height + 1 + climb, a == 1 ? 1.2 : 0.65, 13);
        double advance = track == 0 ? 0 : (track == 1 ? 0.8 : 0.72) + 0.2 * fast;
        double crash = (track == 2 && height < 3) ? 0.05 : 0.002;
        f.add(s, a, 432, crash + (1 - crash) * heights[0], 0);
        for (int h = 0; h < 12; h++) {
          for (int k = 0; k < 3; k++) {
            double p = (1 - crash) * heights[h + 1] * weather[sky][k];
            f.add(s, a, leg * 36 + h * 3 + k, p * (1 - advance), 0);
            f.add(
                s, a, leg == 11 ? 433 : leg * 36 + 36 + h * 3 + k, p * advance, leg == 11 ? 1 : 0);
          }
        }
        // Pilots climb when low, hurry when high, and favour the direct track.
        double urge = 0.45 * (5.5 - height) + 0.8 * (sky - 1);
        double glide = (track == 1 ? 0.6 : -0.6) + fast * 0.3 * (height - 7);
        f.habit[s][a] = Math.exp(track == 0 ? urge + 0.9 - 1.3 * a : glide);
      }
    }
    return new Family("glider", 8, 1, 7 * 3 + 1, 450, f);
  }

  /** 7,000 weeks of a dam: 14 levels, 5 depths of silt, 4 inflows. A sluice scours the silt. */
  private static LogFamily reservoir() {
    Law f = new Law(280, 10);
    double[][] river = {{75, 22, 3, 0}, {20, 60, 17, 3}, {4, 30, 54, 12}, {0, 15, 45, 40}};
    double[] inflow = {0.6, 1.6, 2.8, 5};
    for (int s = 0; s < 280; s++) {
      int level = s / 20;
      int silt = s / 4 % 5;
      int flow = s % 4;
      for (int a = 0; a < 10; a++) {
        int sluice = a / 5;
        double used = Math.min(a % 5, level + inflow[flow]);
        double left = Math.max(0, level + inflow[flow] - used - 2 * sluice);
        double power = Math.pow(used, 0.85) * (0.5 + level / 13.0) * (1 - 0.12 * silt);
        double income = power * (1.4 - 0.2 * flow) - (used < 1 ? 1 : 0) - 0.3 * sluice;
        double flood = Math.min(0.8, 0.15 * Math.max(0, left + 0.5 * silt - 14));
        double scour = sluice * (0.12 + 0.12 * flow) * (1 - level / 18.0);
        double settle = (1 - sluice) * (0.015 + 0.015 * flow * flow);
        double[] silts = {scour, 1 - scour - settle, settle};
        double[] levels = bell(Math.min(left, 13), 0.6, 14);
        for (int l = 0; l < 14; l++) {
          for (int d = 0; d < 3; d++) {
            for (int k = 0; k < 4; k++) {
              int next = l * 20 + Math.max(0, Math.min(4, silt + d - 1)) * 4 + k;
              double p = levels[l] * silts[d] * river[flow][k] / 100;
              f.add(s, a, next, p * (1 - flood), income);
              f.add(s, a, next, p * flood, income - 15);
            }
          }
        }
        // Operators follow a rule curve loosely, and seldom open the sluice.
        double miss = Math.abs(a % 5 - (0.4 + 0.18 * level + 0.3 * flow));
        f.habit[s][a] = Math.exp(-1.3 * miss + sluice * (0.35 * silt + 0.4 * flow - 3.2));
      }
    }
    return new Family("reservoir", 10, 0.96, 8 * 20 + 2 * 4 + 1, 7000, f);
  }

  /** A bell on 0 to n - 1, cut off at three deviations. */
  private static double[] bell(double mean, double deviation, int n) {
    double[] p = new double[n];
    for (int i = -8; i < n + 8; i++) {
      double z = (i - mean) / deviation;
      p[Math.max(0, Math.min(n - 1, i))] += Math.abs(z) < 3 ? Math.exp(-z * z / 2) : 0;
    }
    return normalized(p);
  }

  private static double[] normalized(double[] weights) {
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(w -> w / sum).toArray();
  }

  private record Move(int next, double chance, double reward) {}

  /** The moves of each state-action pair, and the behaviour's unnormalized weights. */
  private static final class Law {
    final double[][] habit;
    final List<List<Move>> moves;

    Law(int states, int actions) {
      habit = new double[states][actions];
      moves = Stream.<List<Move>>generate(ArrayList::new).limit((long) states * actions).toList();
    }

    void add(int s, int a, int next, double chance, double reward) {
      if (chance > 0) {
        moves.get(s * habit[s].length + a).add(new Move(next, chance, reward));
      }
    }
  }

  /** States past the last are ends. The size counts episodes at discount 1, and otherwise rows. */
  private record Family(String name, int actions, double discount, int start, int size, Law law)
      implements LogFamily {
    @Override
    public String settings() {
      return "discount = " + (discount == 1 ? "1" : discount) + ", initial-state = " + start;
    }

    @Override
    public String log(long seed) {
      SplittableRandom random = new SplittableRandom(seed);
      boolean ends = discount == 1;
      StringBuilder csv = new StringBuilder(ends ? "episode," : "");
      csv.append("state,action,next_state,reward").append(ends ? ",done\n" : "\n");
      for (int i = 0, s = start; i < size; ) {
        int a = draw(normalized(law.habit[s]), random);
        List<Move> moves = law.moves.get(s * actions + a);
        Move m = moves.get(draw(moves.stream().mapToDouble(Move::chance).toArray(), random));
        boolean done = m.next() >= law.habit.length;
        csv.append(ends ? i + "," : "").append(s + "," + a + "," + m.next() + "," + m.reward());
        csv.append(!ends ? "\n" : done ? ",1\n" : ",0\n");
        s = done ? start : m.next();
        i += (done || !ends) ? 1 : 0;
      }
      return csv.toString();
    }

    @Override
    public double value(Map<Integer, Map<Integer, Double>> policy) {
      List<List<List<Move>>> choices = new ArrayList<>();
      for (int s = 0; s < law.habit.length; s++) {
        double[] usual = normalized(law.habit[s]);
        double[] row = new double[law.habit.length + 2];
        double[] income = {0};
        for (int a = 0; a < actions; a++) {
          double w = policy.containsKey(s) ? policy.get(s).getOrDefault(a, 0.0) : usual[a];
          for (Move m : law.moves.get(s * actions + a)) {
            income[0] += w * m.chance() * m.reward();
            row[m.next()] += w * m.chance();
          }
        }
        IntStream reached = IntStream.range(0, row.length).filter(t -> row[t] > 0);
        choices.add(List.of(reached.mapToObj(t -> new Move(t, row[t], income[0])).toList()));
      }
      return sweep(choices::get);
    }

    @Override
    public double optimum() {
      return sweep(s -> law.moves.subList(s * actions, (s + 1) * actions));
    }

    private double sweep(IntFunction<List<List<Move>>> choices) {
      double[] v = new double[law.habit.length + 2];
      Move[][][] table = new Move[law.habit.length][][];
      for (int s = 0; s < table.length; s++) {
        table[s] =
            choices.apply(s).stream().map(m -> m.toArray(new Move[0])).toArray(Move[][]::new);
      }
      for (double change = 1; change > 1e-10; ) {
        change = 0;
        for (int s = law.habit.length - 1; s >= 0; s--) {
          double next = Double.NEGATIVE_INFINITY;
          for (Move[] moves : table[s]) {
            double sum = 0;
            for (Move m : moves) {
              sum += m.chance() * (m.reward() + discount * v[m.next()]);
            }
            next = Math.max(next, sum);
          }
          change = Math.max(change, Math.abs(next - v[s]));
          v[s] = next;
        }
      }
      return v[start];
    }
  }

  private static int draw(double[] chances, SplittableRandom random) {
    int i = 0;
    for (double u = random.nextDouble() - chances[0]; u > 0 && i < chances.length - 1; ) {
      u -= chances[++i];
    }
    return i;
  }
}
