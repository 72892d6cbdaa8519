package dev.monro.testing;

import static dev.monro.math.StandardNormal.cumulative;
import static dev.monro.testing.HardCases.additive;
import static dev.monro.testing.HardCases.box;
import static dev.monro.testing.Suite.NONE;
import static dev.monro.testing.Suite.excess;
import static dev.monro.testing.Suite.free;
import static dev.monro.testing.Suite.own;
import static dev.monro.testing.Suite.square;
import static dev.monro.testing.Suite.sum;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.random.RandomStream;
import dev.monro.testing.HardCases.Constrained;
import dev.monro.testing.Suite.Case;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;

/**
 * Applied problems that were written without sight of the optimizer, and later guided a change to
 * it. An optimum given as a decimal comes from a global search of the truth.
 */
public final class BlindCases {
  private BlindCases() {}

  public static List<Case> cases() {
    return List.of(
        inventory(),
        callCentre(),
        tandemLine(),
        replacementAge(),
        redundancy(),
        checkpoints(),
        logitPrices(),
        sealedBid(),
        overbooking(),
        advertising(),
        dose(),
        drugPair(),
        descent(),
        network(),
        liquidation(),
        kelly(),
        importanceSampling(),
        hedge(),
        reactor(),
        centring(),
        controller(),
        sensors(),
        departure());
  }

  public static List<Constrained> constrained() {
    return List.of(strata(), shortfall(), responseTime(), blend());
  }

  private static List<Parameter> integers(double lower, double upper, double... starts) {
    return box(lower, upper, starts).stream().map(Parameter::asInteger).toList();
  }

  private static double logistic(double x) {
    return 1 / (1 + Math.exp(-x));
  }

  private static double event(double chance, RandomStream random) {
    return random.nextDouble() < chance ? 1 : 0;
  }

  /** A win counts -1 and a loss 0, without common random numbers. */
  private static Case trial(
      String name, List<Parameter> parameters, ToDoubleFunction<double[]> chance, double optimum) {
    return new Case(
        name,
        false,
        parameters,
        (x, random) -> -event(chance.applyAsDouble(x), own(x, random)),
        x -> -chance.applyAsDouble(x),
        optimum);
  }

  /**
   * Exponential demand of mean 40; an order costs 200, holding 1 and backlog 19. In the steady
   * state the level after ordering is S with chance 40 / (40 + S - s), and else uniform on (s, S).
   */
  private static Case inventory() {
    double gap = Math.sqrt(2 * 200 * 40);
    return new Case(
        "(s, S) inventory, 2",
        true,
        List.of(Parameter.of("reorder", 250, 0, NONE), Parameter.of("gap", 20, 0, NONE)),
        (x, random) -> {
          double level = x[0] + Math.min(x[1], random.nextDouble(x[1] + 40));
          double cost = 0;
          for (int period = 0; period < 40; period++) {
            level -= 40 * random.nextExponential();
            cost += Math.max(level, -19 * level);
            if (level < x[0]) {
              cost += 200;
              level = x[0] + x[1];
            }
          }
          return cost / 40;
        },
        x ->
            x[0]
                + (200 * 40 - 1600 + square(x[1]) / 2 + 32_000 * Math.exp(-x[0] / 40))
                    / (40 + x[1]),
        gap + 40 * Math.log(800 / (40 + gap)));
  }

  /** Erlang's C formula, by the recursion for B. */
  private static double waitChance(double agents, double load) {
    double blocked = 1;
    for (int k = 1; k <= agents; k++) {
      blocked = load * blocked / (k + load * blocked);
    }
    return blocked / (1 - load / agents * (1 - blocked));
  }

  /** Six M/M/c shifts, with wages and the waits of five callers in each. */
  private static Case callCentre() {
    double[] load = {3.5, 11.2, 26.4, 41.5, 18.3, 7.6};
    return new Case(
        "call centre shifts, 6",
        true,
        List.of(
            Parameter.of("night", 30, 4, 80).asInteger(),
            Parameter.of("early", 30, 12, 80).asInteger(),
            Parameter.of("morning", 30, 27, 80).asInteger(),
            Parameter.of("noon", 43, 42, 80).asInteger(),
            Parameter.of("evening", 30, 19, 80).asInteger(),
            Parameter.of("late", 30, 8, 80).asInteger()),
        (x, random) ->
            sum(
                6,
                i -> {
                  double chance = waitChance(x[i], load[i]);
                  double waits = sum(5, k -> event(chance, random) * random.nextExponential());
                  return x[i] + 4 * load[i] * waits / 5 / (x[i] - load[i]);
                }),
        x -> sum(6, i -> x[i] + 4 * load[i] * waitChance(x[i], load[i]) / (x[i] - load[i])),
        151.0109632);
  }

  /** Times at the stations of a Jackson line are independent and exponential. */
  private static Case tandemLine() {
    double[] price = {1, 6, 0.3, 2.5, 12};
    return new Case(
        "tandem line, 5",
        false,
        box(2.1, NONE, 12, 12, 12, 12, 12),
        (x, random) -> {
          RandomStream stream = own(x, random);
          return sum(5, i -> price[i] * x[i] + 20 * stream.nextExponential() / (x[i] - 2));
        },
        x -> sum(5, i -> price[i] * x[i] + 20 / (x[i] - 2)),
        sum(5, i -> 2 * price[i] + 2 * Math.sqrt(20 * price[i])));
  }

  /** Weibull lives of shape 2, until the plant closes at an exponential time of mean 5000. */
  private static Case replacementAge() {
    return new Case(
        "replacement age, 1",
        true,
        List.of(Parameter.of("age", 2500, 50, 5000)),
        (x, random) -> {
          double left = 5000 * random.nextExponential();
          double cost = 0;
          while (true) {
            double life = 1000 * Math.sqrt(random.nextExponential());
            left -= Math.min(life, x[0]);
            if (left < 0) {
              return cost;
            }
            cost += life < x[0] ? 12 : 1;
          }
        },
        x -> {
          double age = x[0] / 1000;
          double planned = Math.exp(-0.2 * age - square(age));
          double closes =
              0.2
                  * Math.exp(0.01)
                  * Math.sqrt(Math.PI)
                  * (cumulative(Math.sqrt(2) * (age + 0.1)) - cumulative(Math.sqrt(2) * 0.1));
          return (planned + 12 * (1 - planned - closes)) / closes;
        },
        32.76249085);
  }

  /** Five stages in series, each of parallel units; a lost mission costs 400. */
  private static Case redundancy() {
    double[] fails = {0.3, 0.1, 0.45, 0.2, 0.05};
    double[] price = {2, 7, 1, 4, 15};
    ToDoubleFunction<double[]> lost =
        x -> -Math.expm1(sum(5, i -> Math.log1p(-Math.pow(fails[i], x[i]))));
    return new Case(
        "redundant units, 5",
        true,
        integers(1, 12, 1, 1, 1, 1, 1),
        (x, random) -> sum(5, i -> price[i] * x[i]) + 400 * event(lost.applyAsDouble(x), random),
        x -> sum(5, i -> price[i] * x[i]) + 400 * lost.applyAsDouble(x),
        83.56294070);
  }

  /** Time for each unit of work, when a checkpoint takes 2 and crashes come every 600. */
  private static Case checkpoints() {
    return new Case(
        "checkpoint interval, 1",
        false,
        List.of(Parameter.of("interval", 900, 0.5, 1500).onLogScale()),
        (x, random) -> {
          RandomStream stream = own(x, random);
          double time = 0;
          for (int saved = 0; saved < 10; ) {
            double crash = 600 * stream.nextExponential();
            time += Math.min(crash, x[0] + 2);
            saved += crash > x[0] + 2 ? 1 : 0;
          }
          return time / (10 * x[0]);
        },
        x -> 600 * Math.expm1((x[0] + 2) / 600) / x[0],
        1.086298510);
  }

  /** Ten shoppers with Gumbel tastes choose among four products and leaving. */
  private static Case logitPrices() {
    double[] worth = {30, 55, 80, 140};
    double[] cost = {10, 28, 45, 110};
    return new Case(
        "logit prices, 4",
        true,
        box(0, NONE, 15, 35, 55, 120),
        (x, random) ->
            -sum(
                    10,
                    shopper -> {
                      double best = -Math.log(random.nextExponential());
                      double margin = 0;
                      for (int i = 0; i < 4; i++) {
                        double utility =
                            (worth[i] - x[i]) / 10 - Math.log(random.nextExponential());
                        if (utility > best) {
                          best = utility;
                          margin = x[i] - cost[i];
                        }
                      }
                      return margin;
                    })
                / 10,
        x ->
            -sum(4, i -> (x[i] - cost[i]) * Math.exp((worth[i] - x[i]) / 10))
                / (1 + sum(4, i -> Math.exp((worth[i] - x[i]) / 10))),
        -24.34139118);
  }

  /** The lowest of five bids wins a job that costs 800,000; a high bid almost never does. */
  private static Case sealedBid() {
    return new Case(
        "sealed bid, 1",
        true,
        List.of(Parameter.of("bid", 1.15e6, 5e5, 2e6)),
        (x, random) ->
            sum(4, rival -> random.nextGaussian(1.05e6, 1.2e5) < x[0] ? 1 : 0) == 0
                ? random.nextGaussian(8e5, 5e4) - x[0]
                : 0,
        x -> (8e5 - x[0]) * Math.pow(cumulative((1.05e6 - x[0]) / 1.2e5), 4),
        -65859.01534);
  }

  /** 150 seats; 88% of those booked come, and each one turned away costs four fares. */
  private static Case overbooking() {
    return new Case(
        "overbooking, 1",
        false,
        List.of(Parameter.of("sold", 150, 100, 260).asInteger()),
        (x, random) -> {
          RandomStream stream = own(x, random);
          double came = sum((int) x[0], k -> event(0.88, stream));
          return 4 * Math.max(0, came - 150) - came;
        },
        x -> {
          double chance = Math.pow(0.88, x[0]);
          double bumped = 0;
          for (int came = (int) x[0]; came > 150; came--) {
            bumped += chance * (came - 150);
            chance *= came / (x[0] - came + 1) * 0.12 / 0.88;
          }
          return 4 * bumped - 0.88 * x[0];
        },
        -144.7960735);
  }

  /** S-shaped responses give each channel two basins: no spending, or enough to be noticed. */
  private static Case advertising() {
    double[] reach = {120, 60, 200, 30, 90, 45, 160, 50};
    double[] half = {25, 10, 60, 28, 15, 50, 35, 8};
    DoubleBinaryOperator hill = (spend, middle) -> square(spend) / (square(spend) + square(middle));
    return new Case(
        "advertising mix, 8",
        true,
        box(0, 200, Vectors.of(8, i -> 20)),
        (x, random) ->
            sum(
                8,
                i ->
                    x[i]
                        - reach[i]
                            * hill.applyAsDouble(x[i], half[i])
                            * random.nextGaussian(1, 0.3)),
        x -> sum(8, i -> x[i] - reach[i] * hill.applyAsDouble(x[i], half[i])),
        -248.6497755);
  }

  /** A patient must respond and have no toxicity. */
  private static Case dose() {
    return trial(
        "dose finding, 1",
        List.of(Parameter.of("dose", 5, 0.1, 2000).onLogScale()),
        x -> 0.85 * logistic(1.8 * Math.log(x[0] / 30)) * logistic(-2.5 * Math.log(x[0] / 180)),
        -0.6415940267);
  }

  private static Case drugPair() {
    return trial(
        "two drugs and a schedule, 3",
        List.of(
            Parameter.of("first", 20, 0, 400),
            Parameter.of("second", 0.5, 0, 8),
            Parameter.choice("schedule", "daily", "weekly", "alternating")),
        x -> {
          double a = x[0] / 100;
          double b = x[1] / 2;
          double synergy = new double[] {0.2, -0.2, 0.9}[(int) x[2]];
          double tolerance = new double[] {3.5, 4.5, 4}[(int) x[2]];
          return logistic(-2.5 + 1.2 * a + b + synergy * a * b)
              * logistic(tolerance - 0.7 * square(a) - 0.5 * square(b) - 0.2 * a * b);
        },
        -0.7283201861);
  }

  /** Stochastic gradient descent on a quadratic for a time of 400; a step takes batch + 4. */
  private static Case descent() {
    double[] curvature = {1, 0.2, 0.03};
    return new Case(
        "gradient descent settings, 3",
        true,
        List.of(
            Parameter.of("rate", 0.01, 1e-4, 2).onLogScale(),
            Parameter.of("decay", 0.1, 1e-4, 10).onLogScale(),
            Parameter.of("batch", 32, 1, 128).asInteger().onLogScale()),
        (x, random) ->
            sum(
                3,
                i -> {
                  double weight = 5;
                  for (int step = 0; step < (int) (400 / (x[2] + 4)); step++) {
                    double gradient =
                        curvature[i] * weight
                            + Math.sqrt(curvature[i] / x[2]) * random.nextGaussian();
                    weight -= x[0] / (1 + x[1] * step) * gradient;
                  }
                  return curvature[i] * square(weight);
                }),
        x ->
            sum(
                3,
                i -> {
                  double moment = 25;
                  for (int step = 0; step < (int) (400 / (x[2] + 4)); step++) {
                    double rate = x[0] / (1 + x[1] * step);
                    moment =
                        square(1 - rate * curvature[i]) * moment
                            + square(rate) * curvature[i] / x[2];
                  }
                  return curvature[i] * moment;
                }),
        0.1401840574);
  }

  /** Each method has its own best rate, and training diverges somewhat above it. */
  private static Case network() {
    return additive(
        "network training, 7",
        false,
        List.of(
            Parameter.choice("method", "sgd", "rmsprop", "adam"),
            Parameter.choice("activation", "tanh", "gelu", "relu", "sigmoid"),
            Parameter.of("rate", 1e-3, 1e-6, 1).onLogScale(),
            Parameter.of("decay", 1e-6, 1e-8, 0.1).onLogScale(),
            Parameter.of("width", 32, 8, 2048).asInteger().onLogScale(),
            Parameter.of("layers", 2, 1, 12).asInteger(),
            Parameter.of("dropout", 0.5, 0, 0.8)),
        x -> {
          double size = Math.log(x[4] / 256);
          double rate =
              Math.log10(x[2]) - new double[] {-1.3, -3.6, -3.1}[(int) x[0]] + 0.15 * size;
          double error =
              new double[] {0.02, 0.03, 0}[(int) x[0]]
                  + new double[] {0.03, 0, 0.01, 0.09}[(int) x[1]]
                  + 0.05 * square(rate)
                  + 0.03 * square(Math.tanh((Math.log10(x[3]) + 3.5) / 1.5))
                  + 0.012 * square(size)
                  + 0.04 * square(Math.log(x[5] / 5))
                  + 0.3 * square(x[6] - 0.2 - 0.05 * size);
          return rate > 1.2 ? 0.9 : 0.9 - 0.82 * Math.exp(-error / 0.82);
        },
        0.01,
        0.08);
  }

  /** Almgren and Chriss: the holdings, of 1000 shares, after each of the first 12 of 13 trades. */
  private static Case liquidation() {
    ToDoubleFunction<double[]> truth =
        x ->
            0.01 * sum(13, i -> square((i == 0 ? 1000 : x[i - 1]) - (i == 12 ? 0 : x[i])))
                + 0.002 * sum(12, i -> square(x[i]));
    double urgency = Math.log(1.1 + Math.sqrt(0.21));
    return new Case(
        "liquidation schedule, 12",
        true,
        free(Vectors.of(12, i -> 1000 * (12 - i) / 13.0)),
        (x, random) -> truth.applyAsDouble(x) + sum(12, i -> 1.5 * x[i] * random.nextGaussian()),
        truth,
        truth.applyAsDouble(
            Vectors.of(12, i -> 1000 * Math.sinh(urgency * (12 - i)) / Math.sinh(urgency * 13))));
  }

  /** Growth of wealth over 20 rounds of three simultaneous bets, one of them unfavourable. */
  private static Case kelly() {
    double[] chance = {0.58, 0.3, 0.45};
    double[] pays = {2, 4.2, 2};
    return new Case(
        "Kelly stakes, 3",
        true,
        box(0, 0.33, 0.3, 0.25, 0.2),
        (x, random) ->
            -sum(
                20,
                round -> Math.log1p(sum(3, i -> x[i] * (pays[i] * event(chance[i], random) - 1)))),
        x ->
            -20
                * sum(
                    8,
                    won ->
                        Math.exp(
                                sum(
                                    3,
                                    i -> Math.log((won >> i & 1) == 1 ? chance[i] : 1 - chance[i])))
                            * Math.log1p(sum(3, i -> x[i] * (pays[i] * (won >> i & 1) - 1)))),
        -0.4527980814);
  }

  /** The relative second moment of a shifted estimator of P(Z > 3), over 20 draws. */
  private static Case importanceSampling() {
    double scale = square(cumulative(-3));
    return new Case(
        "importance sampling drift, 1",
        true,
        box(0.5, 6, 1.2),
        (x, random) ->
            sum(
                    20,
                    k -> {
                      double z = x[0] + random.nextGaussian();
                      return z > 3 ? Math.exp(square(x[0]) - 2 * x[0] * z) : 0;
                    })
                / 20
                / scale,
        x -> Math.exp(square(x[0])) * cumulative(-3 - x[0]) / scale,
        4.333671405);
  }

  /** The absolute hedging error along a curve whose neighbouring tenors correlate at 0.8. */
  private static Case hedge() {
    double[] exposure = Vectors.of(20, i -> 1 + 3 * Math.sin(0.45 * i));
    double[] volatility = Vectors.of(20, i -> 0.4 + 0.1 * i);
    return new Case(
        "curve hedge, 20",
        true,
        free(new double[20]),
        (x, random) -> {
          double move = random.nextGaussian();
          double error = 2 * random.nextGaussian();
          for (int i = 0; i < 20; i++) {
            move = 0.8 * move + 0.6 * random.nextGaussian();
            error += (exposure[i] - x[i]) * volatility[i] * move;
          }
          return Math.abs(error);
        },
        x -> {
          double variance = 4;
          double carried = 0;
          for (int i = 0; i < 20; i++) {
            double open = (exposure[i] - x[i]) * volatility[i];
            variance += open * (open + 2 * carried);
            carried = 0.8 * (carried + open);
          }
          return Math.sqrt(2 / Math.PI * variance);
        },
        Math.sqrt(8 / Math.PI));
  }

  /** The yield of B in A -> B -> C with Arrhenius rates: a curved ridge between plateaus. */
  private static Case reactor() {
    return additive(
        "batch reactor, 2",
        false,
        List.of(Parameter.of("kelvin", 320, 300, 450), Parameter.of("minutes", 30, 1, 600)),
        x -> {
          double forms = 0.04 * Math.exp(6000 * (1 / 360.0 - 1 / x[0]));
          double decays = 0.01 * Math.exp(9000 * (1 / 360.0 - 1 / x[0]));
          double lag = (forms - decays) * x[1];
          double share = lag == 0 ? 1 : -Math.expm1(-lag) / lag;
          return 0.06 * x[1] - 100 * forms * x[1] * Math.exp(-decays * x[1]) * share;
        },
        1.5,
        -63.08093031);
  }

  /** The yield of lots of 25 parts, whose six coupled measures must each be within 2 of target. */
  private static Case centring() {
    double[] best = {4.7, 220, 0.033, 15, 1.2, 680};
    ToDoubleFunction<double[]> passes =
        x -> {
          double chance = 1;
          for (int i = 0; i < 6; i++) {
            int next = (i + 1) % 6;
            double offset = 12 * (x[i] / best[i] - 1) + 8 * (x[next] / best[next] - 1);
            chance *= cumulative(2 - offset) - cumulative(-2 - offset);
          }
          return chance;
        };
    return new Case(
        "design centring, 6",
        true,
        List.of(
            Parameter.of("gain", 5.4, 2, 10),
            Parameter.of("ohms", 230, 100, 500),
            Parameter.of("microfarads", 0.028, 0.01, 0.1),
            Parameter.of("volts", 16, 5, 30),
            Parameter.of("bias", 1.3, 0.5, 3),
            Parameter.of("load", 600, 300, 1500)),
        (x, random) -> {
          double chance = passes.applyAsDouble(x);
          return -sum(25, part -> event(chance, random)) / 25;
        },
        x -> -passes.applyAsDouble(x),
        -Math.pow(2 * cumulative(2) - 1, 6));
  }

  /** Feedback on a cart over 30 steps; the cost explodes where the loop is unstable. */
  private static Case controller() {
    return new Case(
        "controller gains, 2",
        true,
        List.of(Parameter.of("proportional", 0.3, 0, 8), Parameter.of("derivative", 0.3, 0, 8)),
        (x, random) -> {
          double place = 0;
          double speed = 0;
          double cost = 0;
          for (int step = 0; step < 30; step++) {
            double force = -x[0] * place - x[1] * speed;
            cost += square(place) + 0.1 * square(force);
            place += 0.25 * speed;
            speed += 0.25 * force + 0.3 * random.nextGaussian();
          }
          return cost;
        },
        x -> {
          // By linearity, sum the responses to the shock of each step.
          double place = 0;
          double speed = 0.3;
          double cost = 0;
          for (int shocks = 29; shocks > 0; shocks--) {
            double force = -x[0] * place - x[1] * speed;
            cost += shocks * (square(place) + 0.1 * square(force));
            place += 0.25 * speed;
            speed += 0.25 * force;
          }
          return cost;
        },
        3.494803793);
  }

  /** The share of 12 incidents that two sensors miss; each pair of sites makes a basin. */
  private static Case sensors() {
    double[][] sites = {{2, 2, 0.15}, {8, 1.5, 0.3}, {5, 5.5, 0.1}, {1.5, 8, 0.1}, {8.5, 8, 0.35}};
    ToDoubleBiFunction<double[], double[]> missed =
        (x, site) ->
            Math.expm1(-0.1 - (square(x[0] - site[0]) + square(x[1] - site[1])) / 6)
                * Math.expm1(-0.1 - (square(x[2] - site[0]) + square(x[3] - site[1])) / 6);
    ToDoubleFunction<double[]> truth =
        x -> sum(5, i -> sites[i][2] * missed.applyAsDouble(x, sites[i]));
    return new Case(
        "sensor placement, 4",
        false,
        box(0, 10, 3, 4, 4, 6),
        (x, random) -> {
          RandomStream stream = own(x, random);
          double chance = truth.applyAsDouble(x);
          return sum(12, incident -> event(chance, stream)) / 12;
        },
        truth,
        0.4057474279);
  }

  /** Minutes allowed and driving speed, against fuel and a fine of 1500 for a missed slot. */
  private static Case departure() {
    return new Case(
        "delivery slot with a fine, 2",
        true,
        List.of(Parameter.of("allowed", 200, 60, 600), Parameter.of("speed", 70, 40, 120)),
        (x, random) ->
            x[0]
                + 0.02 * square(x[1])
                + (15_000 / x[1] * Math.exp(0.12 * random.nextGaussian()) > x[0] ? 1500 : 0),
        x -> x[0] + 0.02 * square(x[1]) + 1500 * cumulative(Math.log(15_000 / x[1] / x[0]) / 0.12),
        390.2834522);
  }

  /** The squared error of a stratified survey whose interviews differ in price. */
  private static Constrained strata() {
    double[] spread = {40, 15, 70, 8};
    return new Constrained(
        "survey allocation, 4",
        integers(2, 200, 10, 10, 10, 10),
        (x, random) ->
            Map.of(
                "cost", square(sum(4, i -> spread[i] / Math.sqrt(x[i]) * random.nextGaussian()))),
        x -> Map.of("cost", sum(4, i -> square(spread[i]) / x[i])),
        134.09788,
        "x0 + 2 * x1 + 5 * x2 + 3 * x3 <= 400");
  }

  /** The best return of four funds and cash, with a limit on the mean loss. */
  private static Constrained shortfall() {
    double[] mean = {2, 4, 7, 9};
    double[] market = {1, 5, 12, 18};
    double[] specific = {3, 6, 10, 20};
    return new Constrained(
        "return under a loss limit, 4",
        box(0, 1, 0.1, 0.1, 0.05, 0.05),
        (x, random) -> {
          double move = random.nextGaussian();
          double gain =
              sum(
                  4,
                  i -> x[i] * (mean[i] + market[i] * move + specific[i] * random.nextGaussian()));
          return Map.of("cost", -gain, "loss", Math.max(0, -gain));
        },
        x -> {
          double gain = sum(4, i -> x[i] * mean[i]);
          double variance =
              square(sum(4, i -> x[i] * market[i])) + sum(4, i -> square(x[i] * specific[i]));
          return Map.of("cost", -gain, "loss", excess(-gain, Math.sqrt(variance)));
        },
        -4.9229271,
        "x0 + x1 + x2 + x3 <= 1",
        "loss <= 1.5");
  }

  /** Three M/M/1 tiers that start too slow; the optimum is Kleinrock's square-root assignment. */
  private static Constrained responseTime() {
    double[] price = {1, 4, 9};
    return new Constrained(
        "response time, infeasible start, 3",
        List.of(
            Parameter.of("web", 12, 10.5, 100),
            Parameter.of("app", 12, 10.5, 100),
            Parameter.of("store", 12, 10.5, 100)),
        (x, random) ->
            Map.of(
                "cost",
                sum(3, i -> price[i] * x[i]),
                "delay",
                sum(15, k -> random.nextExponential() / (x[k % 3] - 10)) / 5),
        x ->
            Map.of(
                "cost", sum(3, i -> price[i] * x[i]),
                "delay", sum(3, i -> 1 / (x[i] - 10))),
        140 + 36 / 0.25,
        "delay <= 0.25");
  }

  /** A feed whose ingredients vary: few of ten batches may lack protein, and fibre is limited. */
  private static Constrained blend() {
    double[] price = {20, 55, 12, 90, 30};
    double[] protein = {9, 45, 15, 62, 27};
    double[] varies = {1, 3, 3, 6, 6};
    double[] fibre = {2, 5, 14, 1, 9};
    return new Constrained(
        "feed blend, 5",
        box(0, 1, 0.25, 0.25, 0.125, 0.25, 0.125),
        (x, random) ->
            Map.of(
                "cost", sum(5, i -> x[i] * price[i] * random.nextGaussian(1, 0.1)),
                "weak",
                    sum(
                            10,
                            batch ->
                                sum(5, i -> x[i] * random.nextGaussian(protein[i], varies[i])) < 22
                                    ? 1
                                    : 0)
                        / 10,
                "fibre", sum(5, i -> x[i] * fibre[i] * random.nextGaussian(1, 0.2))),
        x ->
            Map.of(
                "cost", sum(5, i -> x[i] * price[i]),
                "weak",
                    cumulative(
                        (22 - sum(5, i -> x[i] * protein[i]))
                            / Math.sqrt(sum(5, i -> square(x[i] * varies[i])))),
                "fibre", sum(5, i -> x[i] * fibre[i])),
        29.806751,
        "x0 + x1 + x2 + x3 + x4 = 1",
        "weak <= 0.1",
        "fibre <= 7");
  }
}
