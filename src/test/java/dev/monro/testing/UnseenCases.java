package dev.monro.testing;

import static dev.monro.math.StandardNormal.cumulative;
import static dev.monro.testing.Suite.NONE;
import static dev.monro.testing.Suite.alike;
import static dev.monro.testing.Suite.excess;
import static dev.monro.testing.Suite.free;
import static dev.monro.testing.Suite.own;
import static dev.monro.testing.Suite.square;
import static dev.monro.testing.Suite.sum;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.testing.Suite.Case;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;

/**
 * More applied problems that were written without sight of the optimizer. Each optimum comes from a
 * global search of the truth.
 */
public final class UnseenCases {
  private UnseenCases() {}

  public static List<Case> cases() {
    return List.of(
        burnIn(),
        filling(),
        inspection(),
        reinsurance(),
        well(),
        damper(),
        machining(),
        controlChart(),
        sourcing(),
        generation(),
        markdowns(),
        routing(),
        depots(),
        scorecard(),
        appointments(),
        glidePath(),
        houseSale(),
        spares());
  }

  /** E[X^power; X above the level] for a lognormal X. */
  private static double tail(int power, double level, double median, double spread) {
    return Math.pow(median, power)
        * Math.exp(square(power * spread) / 2)
        * cumulative(Math.log(median / level) / spread + power * spread);
  }

  /** The chances that a Poisson count is 0 to last - 1, and then that it is last or more. */
  private static double[] poisson(double mean, int last) {
    double[] chances = new double[last + 1];
    chances[last] = 1;
    double term = Math.exp(-mean);
    for (int k = 0; k < last; k++) {
      chances[k] = term;
      chances[last] -= term;
      term *= mean / (k + 1);
    }
    return chances;
  }

  /** An index drawn in proportion to its weight. */
  private static int pick(double[] weights, RandomStream random) {
    double left = random.nextDouble() * sum(weights.length, i -> weights[i]);
    int index = 0;
    while (index < weights.length - 1 && left >= weights[index]) {
      left -= weights[index++];
    }
    return index;
  }

  /** The cost in one of several scenarios, drawn in proportion to its weight. */
  private static Case scenarios(
      String name,
      List<Parameter> parameters,
      double[] weights,
      ToDoubleBiFunction<double[], Integer> cost,
      double optimum) {
    double total = sum(weights.length, i -> weights[i]);
    return new Case(
        name,
        true,
        parameters,
        (x, random) -> cost.applyAsDouble(x, pick(weights, random)),
        x -> sum(weights.length, i -> weights[i] * cost.applyAsDouble(x, i)) / total,
        optimum);
  }

  /** Hours of burn-in, to catch the weak tenth of the units before they fail under warranty. */
  private static Case burnIn() {
    Simulation model =
        (x, random) -> {
          double life = (random.nextDouble() < 0.1 ? 40 : 200_000) * random.nextExponential();
          return 0.03 * x[0] + (life < x[0] ? 25 : life < x[0] + 4000 ? 400 : 0);
        };
    ToDoubleBiFunction<double[], Double> loss =
        (x, life) -> 25 + Math.exp(-x[0] / life) * (375 - 400 * Math.exp(-4000 / life));
    ToDoubleFunction<double[]> truth =
        x -> 0.03 * x[0] + 0.1 * loss.applyAsDouble(x, 40.0) + 0.9 * loss.applyAsDouble(x, 2e5);
    var parameters = List.of(Parameter.of("hours", 8, 0.5, 5000).onLogScale());
    return new Case("burn-in, 1", true, parameters, model, truth, 14.96947511);
  }

  /** The setting of a filler: a jar under 500 grams is scrapped, and any more is given away. */
  private static Case filling() {
    Simulation model =
        (x, random) -> {
          double over = own(x, random).nextGaussian(x[0] - 500, 4);
          return over < 0 ? 1.5 : 0.01 * over;
        };
    ToDoubleFunction<double[]> truth =
        x -> 1.5 * cumulative((500 - x[0]) / 4) + 0.01 * excess(x[0] - 500, 4);
    return new Case("jar filling, 1", false, free(540), model, truth, 0.1081886992);
  }

  /** How many items of a lot to inspect, and how many flaws to allow before sending it back. */
  private static Case inspection() {
    double[] shares = {0.6, 0.25, 0.15};
    double[] rates = {0.01, 0.04, 0.12};
    Simulation model =
        (x, random) -> {
          double rate = rates[pick(shares, random)];
          int found = pick(poisson(x[0] * rate, 21), random);
          return 0.3 * x[0] + (found > x[1] ? 350 : 10_000 * rate);
        };
    ToDoubleBiFunction<double[], Double> cost =
        (x, rate) ->
            1e4 * rate + (350 - 1e4 * rate) * poisson(x[0] * rate, (int) x[1] + 1)[(int) x[1] + 1];
    ToDoubleFunction<double[]> truth =
        x -> 0.3 * x[0] + sum(3, i -> shares[i] * cost.applyAsDouble(x, rates[i]));
    var parameters =
        List.of(
            Parameter.of("sample", 200, 1, 500).asInteger(),
            Parameter.of("allowed", 1, 0, 20).asInteger());
    return new Case("acceptance sampling, 2", true, parameters, model, truth, 231.83039);
  }

  /** The retention and width of a reinsurance layer, when the loss kept costs by its square. */
  private static Case reinsurance() {
    Simulation model =
        (x, random) -> {
          double loss = 10 * Math.exp(0.9 * random.nextGaussian());
          double ceded = Math.min(x[1], Math.max(0, loss - x[0]));
          return 0.6 * ceded + 0.004 * x[1] + 0.02 * square(loss - ceded);
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double[] low = Vectors.of(3, k -> tail(k, x[0], 10, 0.9));
          double[] high = Vectors.of(3, k -> tail(k, x[0] + x[1], 10, 0.9));
          double ceded = low[1] - high[1] - x[0] * (low[0] - high[0]) + x[1] * high[0];
          double kept = 100 * Math.exp(1.62) - low[2] + square(x[0]) * (low[0] - high[0]);
          kept += high[2] - 2 * x[1] * high[1] + square(x[1]) * high[0];
          return 0.6 * ceded + 0.004 * x[1] + 0.02 * kept;
        };
    var parameters =
        List.of(
            Parameter.of("retention", 50, 0.1, 1000).onLogScale(),
            Parameter.of("width", 20, 1, 10_000).onLogScale());
    return new Case("reinsurance layer, 2", true, parameters, model, truth, 6.173959042);
  }

  /** Where to aim a drifting drill, which strikes or not, above three rectangular prospects. */
  private static Case well() {
    // West, east, south, north, and the chance that it holds oil.
    double[][] fields = {{1, 4, 1, 3.5, 0.4}, {5, 8, 5, 7.5, 0.8}, {0.5, 3, 6, 9, 0.55}};
    Simulation model =
        (x, random) -> {
          RandomStream stream = own(x, random);
          double east = stream.nextGaussian(x[0], 0.9);
          double north = stream.nextGaussian(x[1], 0.9);
          for (double[] f : fields) {
            if (f[0] < east && east < f[1] && f[2] < north && north < f[3]) {
              return stream.nextDouble() < f[4] ? -1 : 0;
            }
          }
          return 0;
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double chance = 0;
          for (double[] f : fields) {
            double[] below = Vectors.of(4, i -> cumulative((f[i] - x[i / 2]) / 0.9));
            chance += f[4] * (below[1] - below[0]) * (below[3] - below[2]);
          }
          return -chance;
        };
    return new Case("well siting, 2", false, alike(2, 4, 0, 10), model, truth, -0.6042667399);
  }

  /** The mass, tuning and damping of an absorber on a floor shaken at one of 61 frequencies. */
  private static Case damper() {
    ToDoubleBiFunction<double[], Integer> cost =
        (x, i) -> {
          double w = 0.7 + 0.01 * i;
          double real = square(x[1]) - w * w;
          double imaginary = 2 * x[2] * x[1] * w;
          double pull = x[0] * w * w / (square(real) + square(imaginary));
          double stiffness = 1 - w * w - pull * (square(x[1]) * real + square(imaginary));
          return 150 * x[0] + 1 / (square(stiffness) + square(0.04 * w + pull * imaginary * w * w));
        };
    var parameters =
        List.of(
            Parameter.of("mass", 0.02, 0.002, 0.3).onLogScale(),
            Parameter.of("tuning", 1.2, 0.5, 1.5),
            Parameter.of("damping", 0.03, 0.01, 1).onLogScale());
    return scenarios("tuned mass damper, 3", parameters, Vectors.of(61, i -> 1), cost, 22.78258665);
  }

  /** The tool, speed and feed of a lathe, which trade time against wear and a rough finish. */
  private static Case machining() {
    // The speed for one minute of life, the power of speed in wear, and the price of an edge.
    double[][] tools = {{220, 4, 6}, {330, 3.3, 9}, {480, 2.5, 30}};
    ToDoubleFunction<double[]> wear =
        x ->
            tools[(int) x[0]][2]
                * Math.pow(x[1] * Math.sqrt(x[2]) / tools[(int) x[0]][0], tools[(int) x[0]][1]);
    Simulation model =
        (x, random) ->
            150 / (x[1] * x[2]) * (1 + wear.applyAsDouble(x) * random.nextExponential())
                + (40 * square(x[2]) * Math.exp(0.3 * random.nextGaussian()) > 6.3 ? 15 : 0);
    ToDoubleFunction<double[]> truth =
        x ->
            150 / (x[1] * x[2]) * (1 + wear.applyAsDouble(x))
                + 15 * tail(0, 6.3, 40 * square(x[2]), 0.3);
    var parameters =
        List.of(
            Parameter.choice("tool", "carbide", "coated", "ceramic"),
            Parameter.of("speed", 120, 30, 800),
            Parameter.of("feed", 0.15, 0.05, 0.6));
    return new Case("machining, 3", true, parameters, model, truth, 3.220429044);
  }

  /** The sample size, interval and limits of a control chart, by its cost for each hour. */
  private static Case controlChart() {
    ToDoubleFunction<double[]> power =
        x -> cumulative(Math.sqrt(x[0]) - x[2]) + cumulative(-Math.sqrt(x[0]) - x[2]);
    ToDoubleFunction<double[]> cycle =
        x -> x[1] * (1 / Math.expm1(x[1] / 100) + 1 / power.applyAsDouble(x));
    Simulation model =
        (x, random) -> {
          RandomStream stream = own(x, random);
          double shift = 100 * stream.nextExponential();
          double before = Math.floor(shift / x[1]);
          double after = Math.ceil(-stream.nextExponential() / Math.log1p(-power.applyAsDouble(x)));
          double cost = (before + after) * (2 + 0.3 * x[0] + 80 * x[1]) - 80 * shift;
          return (cost + 240 * before * cumulative(-x[2])) / cycle.applyAsDouble(x);
        };
    ToDoubleFunction<double[]> truth =
        x ->
            (2 + 0.3 * x[0]) / x[1]
                + 80
                + (240 * cumulative(-x[2]) / Math.expm1(x[1] / 100) - 8000)
                    / cycle.applyAsDouble(x);
    var parameters =
        List.of(
            Parameter.of("sample", 4, 1, 40).asInteger(),
            Parameter.of("hours", 4, 0.1, 48).onLogScale(),
            Parameter.of("limit", 3, 1, 4.5));
    return new Case("control chart, 3", false, parameters, model, truth, 3.805298097);
  }

  /** A supplier, a kind of freight, the weeks between orders and the level to order up to. */
  private static Case sourcing() {
    // The weekly bill, the weeks of delay, and their variance or the cost of a shipment.
    double[][] makers = {{1100, 1, 0.1}, {1010, 3, 0.3}, {970, 5, 4}};
    double[][] freight = {{160, 0.5, 60}, {50, 2, 150}, {20, 5, 400}};
    ToDoubleFunction<double[]> mean =
        x -> 100 * (makers[(int) x[0]][1] + freight[(int) x[1]][1] + x[2]);
    ToDoubleFunction<double[]> spread =
        x -> Math.sqrt(9 * mean.applyAsDouble(x) + 1e4 * makers[(int) x[0]][2]);
    ToDoubleFunction<double[]> bill =
        x ->
            makers[(int) x[0]][0]
                + freight[(int) x[1]][0]
                + freight[(int) x[1]][2] / x[2]
                + 10 * x[2];
    Simulation model =
        (x, random) -> {
          double left = x[3] - random.nextGaussian(mean.applyAsDouble(x), spread.applyAsDouble(x));
          return bill.applyAsDouble(x) + Math.max(0.2 * left, -6 * left / x[2]);
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double left = x[3] - mean.applyAsDouble(x);
          return bill.applyAsDouble(x)
              + 0.2 * left
              + (0.2 + 6 / x[2]) * excess(-left, spread.applyAsDouble(x));
        };
    var parameters =
        List.of(
            Parameter.choice("supplier", "local", "regional", "overseas"),
            Parameter.choice("freight", "air", "rail", "sea"),
            Parameter.of("weeks", 1, 1, 12).asInteger(),
            Parameter.of("level", 500, 0, 3000));
    return new Case("sourcing, 4", true, parameters, model, truth, 1171.200946);
  }

  /** The capacities of four kinds of power plant, run cheapest first, with costly blackouts. */
  private static Case generation() {
    double[] building = {40, 22, 10, 5};
    double[] dearer = {25, 40, 85, 1840};
    Simulation model =
        (x, random) -> {
          double load = 600 * Math.exp(0.3 * random.nextGaussian());
          return Vectors.dot(building, x)
              + 10 * load
              + sum(4, i -> dearer[i] * Math.max(0, load - sum(i + 1, j -> x[j])));
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double[] to = Vectors.of(4, i -> sum(i + 1, j -> x[j]));
          return Vectors.dot(building, x)
              + 6000 * Math.exp(0.045)
              + sum(
                  4,
                  i -> dearer[i] * (tail(1, to[i], 600, 0.3) - to[i] * tail(0, to[i], 600, 0.3)));
        };
    return new Case("generation mix, 4", true, alike(4, 250, 0, NONE), model, truth, 42408.70534);
  }

  /** Prices for five weeks in which to sell 40 coats to buyers who will pay less each week. */
  private static Case markdowns() {
    Simulation model =
        (x, random) -> {
          int stock = 40;
          double revenue = 0;
          for (int week = 0; week < 5; week++) {
            int sold = pick(poisson(30 * Math.exp(-x[week] / (120 - 20 * week)), stock), random);
            revenue += sold * x[week];
            stock -= sold;
          }
          return -revenue;
        };
    ToDoubleFunction<double[]> truth = x -> -sales(x, 0)[40];
    return new Case("markdown prices, 5", true, alike(5, 70, 5, 400), model, truth, -4099.464764);
  }

  /** The mean revenue from this week on, for each stock of coats. */
  private static double[] sales(double[] prices, int week) {
    double[] later = week == 4 ? new double[41] : sales(prices, week + 1);
    double demand = 30 * Math.exp(-prices[week] / (120 - 20 * week));
    return Vectors.of(
        41,
        n ->
            Vectors.dot(
                poisson(demand, n), Vectors.of(n + 1, k -> k * prices[week] + later[n - k])));
  }

  /** Weights that split jobs among six unequal servers, each of which turns away a tenth job. */
  private static Case routing() {
    double[] speeds = {1, 0.5, 2, 3, 6, 12};
    Simulation model =
        (x, random) -> {
          RandomStream stream = own(x, random);
          double[] shares = shares(x);
          int server = pick(shares, stream);
          int ahead =
              pick(Vectors.of(10, n -> Math.pow(19 * shares[server] / speeds[server], n)), stream);
          return ahead == 9 ? 10 : sum(ahead + 1, n -> stream.nextExponential()) / speeds[server];
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double[] shares = shares(x);
          return sum(
              6,
              i -> {
                double[] odds = Vectors.of(10, n -> Math.pow(19 * shares[i] / speeds[i], n));
                return shares[i]
                    * (10 * odds[9] + sum(9, n -> odds[n] * (n + 1) / speeds[i]))
                    / sum(10, n -> odds[n]);
              });
        };
    var parameters = alike(5, 1, 0.01, 100).stream().map(Parameter::onLogScale).toList();
    return new Case("job routing, 5", false, parameters, model, truth, 0.9059069362);
  }

  private static double[] shares(double[] weights) {
    double total = 1 + sum(5, i -> weights[i]);
    return Vectors.of(6, i -> (i == 0 ? 1 : weights[i - 1]) / total);
  }

  /** Places for three depots, the nearest of which serves a call from one of twelve towns. */
  private static Case depots() {
    double[] east = {8, 15, 22, 12, 30, 48, 55, 78, 85, 92, 70, 88};
    double[] north = {12, 25, 10, 80, 90, 52, 40, 85, 72, 90, 12, 22};
    double[] sizes = {5, 9, 4, 6, 5, 7, 3, 8, 6, 3, 4, 7};
    ToDoubleBiFunction<double[], Integer> distance =
        (x, town) -> {
          double nearest = NONE;
          for (int i = 0; i < 6; i += 2) {
            nearest = Math.min(nearest, Math.hypot(x[i] - east[town], x[i + 1] - north[town]));
          }
          return nearest;
        };
    return scenarios("depots, 6", free(30, 50, 50, 50, 70, 50), sizes, distance, 19.77433722);
  }

  /** A cutoff and six weights for correlated credit signals; a bad loan costs five good ones. */
  private static Case scorecard() {
    double[] shifts = {0.8, 1.3, 0.2, -0.6, 0.9, 0, 0.5};
    Simulation model =
        (x, random) -> {
          boolean bad = random.nextDouble() < 0.15;
          double shared = 0.7 * random.nextGaussian();
          double score =
              sum(
                  7,
                  i ->
                      (i == 0 ? 1 : x[i])
                          * ((bad ? shifts[i] : 0) + shared + random.nextGaussian()));
          return score > x[0] ? 0 : bad ? 5 : -1;
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double[] w = Vectors.of(7, i -> i == 0 ? 1 : x[i]);
          double spread = Math.hypot(Vectors.length(w), 0.7 * sum(7, i -> w[i]));
          return 0.75 * cumulative((x[0] - Vectors.dot(w, shifts)) / spread)
              - 0.85 * cumulative(x[0] / spread);
        };
    return new Case(
        "credit scorecard, 7", true, free(1, 0, 0, 0, 0, 0, 0), model, truth, -0.5238894152);
  }

  /** Minutes between ten appointments, which trade the patients' waits against the doctor's day. */
  private static Case appointments() {
    Simulation model =
        (x, random) -> {
          double wait = 0;
          double cost = 0;
          for (double gap : x) {
            wait = Math.max(0, wait + 15 * random.nextExponential() - gap);
            cost += wait + 2 * gap;
          }
          return cost + 2 * wait;
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double[] found = {1};
          double wait = 0;
          double cost = 0;
          for (double gap : x) {
            double[] next = new double[found.length + 1];
            for (int n = 1; n <= found.length; n++) {
              double[] served = poisson(gap / 15, n);
              for (int k = 0; k <= n; k++) {
                next[n - k] += found[n - 1] * served[k];
              }
            }
            found = next;
            wait = 15 * sum(next.length, n -> n * next[n]);
            cost += wait + 2 * gap;
          }
          return cost + 2 * wait;
        };
    return new Case("appointments, 9", true, alike(9, 12, 0, 90), model, truth, 465.8611176);
  }

  /** The share of a pension in stocks in each of ten periods of saving, to end near a target. */
  private static Case glidePath() {
    Simulation model =
        (x, random) -> {
          double wealth = 0;
          for (double share : x) {
            wealth = (wealth + 1) * (1.03 + share * random.nextGaussian(0.12, 0.28));
          }
          return square(wealth - 20);
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double mean = 0;
          double second = 0;
          for (double share : x) {
            second = (second + 2 * mean + 1) * (square(1.03 + 0.12 * share) + square(0.28 * share));
            mean = (mean + 1) * (1.03 + 0.12 * share);
          }
          return second - 40 * mean + 400;
        };
    return new Case(
        "pension glide path, 10", true, alike(10, 0.2, 0, 1), model, truth, 30.58249732);
  }

  /** The least offer to accept for a house in each of twelve weeks, before it goes to auction. */
  private static Case houseSale() {
    Simulation model =
        (x, random) -> {
          for (int week = 0; week < 12; week++) {
            double offer = 300 * Math.exp(0.12 * random.nextGaussian());
            if (offer > x[week]) {
              return 1.5 * week - offer;
            }
          }
          return 18 - 260;
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double cost = -260;
          for (int week = 11; week >= 0; week--) {
            cost = (1 - tail(0, x[week], 300, 0.12)) * (cost + 1.5) - tail(1, x[week], 300, 0.12);
          }
          return cost;
        };
    return new Case("house sale, 12", true, alike(12, 300, 200, 500), model, truth, -347.3694988);
  }

  /** Spares of fifteen parts for a voyage, which is cut short if any of them runs out. */
  private static Case spares() {
    double[] failures = Vectors.of(15, i -> 0.2 + 0.25 * i);
    double[] prices = Vectors.of(15, i -> 1 + square(7 * i % 15) / 8);
    Simulation model =
        (x, random) -> {
          double lacking = sum(15, i -> Math.max(0, pick(poisson(failures[i], 21), random) - x[i]));
          return Vectors.dot(prices, x) + (lacking > 0 ? 2500 : 0);
        };
    ToDoubleFunction<double[]> truth =
        x -> {
          double enough = 1;
          for (int i = 0; i < 15; i++) {
            enough *= 1 - poisson(failures[i], (int) x[i] + 1)[(int) x[i] + 1];
          }
          return Vectors.dot(prices, x) + 2500 * (1 - enough);
        };
    var parameters = alike(15, 4, 0, 20).stream().map(Parameter::asInteger).toList();
    return new Case("spares kit, 15", true, parameters, model, truth, 888.0519667);
  }
}
