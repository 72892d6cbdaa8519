package dev.monro.testing;

import static dev.monro.testing.Suite.NONE;
import static dev.monro.testing.Suite.alike;
import static dev.monro.testing.Suite.excess;
import static dev.monro.testing.Suite.free;
import static dev.monro.testing.Suite.own;
import static dev.monro.testing.Suite.square;
import static dev.monro.testing.Suite.sum;

import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.testing.Suite.Case;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Problems that were written after the optimizer's design was fixed, without sight of it. */
public final class FreshCases {
  private FreshCases() {}

  public static List<Suite.Case> cases() {
    return Stream.of(
            List.of(overhaul(), seedless(overbooking()), reorder(), damper(), controller()),
            List.of(tone(), seedless(clearance()), turbines(), seedless(serviceRates())),
            List.of(prices(), shifts(), depots(), appointments(), redundancy(), reservePrices()),
            List.of(portfolio(), seedless(tolerances()), liquidation(), forecast(), windBids()))
        .flatMap(List::stream)
        .toList();
  }

  private static Case of(
      String name,
      List<Parameter> parameters,
      double optimum,
      Simulation model,
      ToDoubleFunction<double[]> truth) {
    return new Case(name + ", " + parameters.size(), true, parameters, model, truth, optimum);
  }

  private static Case seedless(Case c) {
    Simulation seeded = c.model();
    Simulation model = (x, r) -> seeded.observe(x, own(x, r));
    return new Case(c.name(), false, c.parameters(), model, c.truth(), c.optimum());
  }

  private static List<Parameter> each(int count, IntFunction<Parameter> parameter) {
    return IntStream.range(0, count).mapToObj(parameter).toList();
  }

  private static List<Parameter> whole(List<Parameter> parameters) {
    return parameters.stream().map(Parameter::asInteger).toList();
  }

  private static double[] poisson(double mean, int count) {
    double[] mass = new double[count];
    for (int k = 0; k < count; k++) {
      mass[k] = k == 0 ? Math.exp(-mean) : mass[k - 1] * mean / k;
    }
    return mass;
  }

  private static int poisson(double mean, RandomStream r) {
    int count = 0;
    for (double t = r.nextExponential(); t < mean; t += r.nextExponential()) {
      count++;
    }
    return count;
  }

  /** Hours between overhauls of a pump whose rare breakdowns cost forty overhauls each. */
  private static Case overhaul() {
    return of(
        "overhaul interval",
        List.of(Parameter.of("hours", 4000, 100, 20_000)),
        0.5746586324,
        (x, r) -> (500 + 20_000.0 * poisson(Math.pow(x[0] / 7000, 2.6), r)) / x[0],
        x -> (500 + 20_000 * Math.pow(x[0] / 7000, 2.6)) / x[0]);
  }

  /** Tickets to sell for 150 seats, when one passenger in eight stays away. */
  private static Case overbooking() {
    return of(
        "overbooking",
        whole(alike(1, 150, 140, 220)),
        1019.268404,
        (x, r) -> seatCost(sum((int) x[0], i -> r.nextDouble() < 0.875 ? 1 : 0)),
        x -> {
          double mass = Math.pow(0.125, x[0]);
          double cost = 0;
          for (int k = 0; k <= x[0]; k++) {
            cost += mass * seatCost(k);
            mass *= 7 * (x[0] - k) / (k + 1);
          }
          return cost;
        });
  }

  private static double seatCost(double shows) {
    return Math.max(180 * (150 - shows), 650 * (shows - 150));
  }

  /** Reorder point and lot size under Poisson demand with backorders. */
  private static Case reorder() {
    double[] mass = poisson(24, 100);
    return of(
        "reorder point and lot",
        whole(List.of(Parameter.of("point", 48, 0, 200), Parameter.of("lot", 20, 1, 400))),
        41.70365544,
        (x, r) -> 1440 / x[1] + stockCost(x[0] + 1 + r.nextInt((int) x[1]) - poisson(24, r)),
        x ->
            (1440 + sum((int) x[1], j -> sum(100, k -> mass[k] * stockCost(x[0] + 1 + j - k))))
                / x[1]);
  }

  private static double stockCost(double net) {
    return Math.max(0.6 * net, -9 * net);
  }

  /** Tuning and damping of a mass damper on a deck that is shaken at a random frequency. */
  private static Case damper() {
    return of(
        "mass damper",
        List.of(Parameter.of("tuning", 1.1, 0.5, 1.5), Parameter.of("damping", 0.03, 0.01, 0.6)),
        13.52761873,
        (x, r) -> sway(x, r.nextDouble(0.6, 1.4)),
        x -> sum(4000, i -> sway(x, 0.6 + 0.8 * (i + 0.5) / 4000)) / 4000);
  }

  private static double sway(double[] x, double w) {
    double spring = square(x[0]);
    double dashpot = 2 * x[1] * x[0] * w;
    double pull = 0.04 * w * w / (square(spring - w * w) + square(dashpot));
    double real = 1 - w * w - pull * (spring * (spring - w * w) + square(dashpot));
    return 1 / (square(real) + square(0.04 * w + pull * dashpot * w * w));
  }

  /** PID gains for two lags with a noisy sensor, where high gains make the loop unstable. */
  private static Case controller() {
    return of(
        "PID gains",
        List.of(
            Parameter.of("p", 0.5, 0, 8),
            Parameter.of("i", 0.02, 0, 1.5),
            Parameter.of("d", 0, 0, 10)),
        3.376144777,
        (x, r) -> loopCost(x, 1, k -> r.nextGaussian()),
        // The loop is linear, so the set point and each unit shock add their costs.
        x -> loopCost(x, 1, k -> 0) + sum(60, j -> loopCost(x, 0, k -> k == j ? 1 : 0)));
  }

  private static double loopCost(double[] x, double target, IntToDoubleFunction shock) {
    double heater = 0;
    double output = 0;
    double integral = 0;
    double last = 0;
    double cost = 0;
    for (int t = 0; t < 30; t++) {
      double error = target - output + 0.05 * shock.applyAsDouble(2 * t);
      integral += error;
      double input = x[0] * error + x[1] * integral + x[2] * (error - last);
      last = error;
      output += 0.15 * (heater - output);
      heater += 0.3 * (input - heater) + 0.1 * shock.applyAsDouble(2 * t + 1);
      cost += square(target - output) + 0.02 * square(input);
    }
    return cost;
  }

  /** Amplitude, frequency and phase of a vibration, with a local minimum in each side lobe. */
  private static Case tone() {
    return of(
        "tone fit",
        List.of(
            Parameter.of("amplitude", 1, 0, 4),
            Parameter.of("frequency", 2, 0.5, 5),
            Parameter.of("phase", 0, -Math.PI, Math.PI)),
        0.64,
        (x, r) -> sum(8, i -> square(toneError(x, r.nextInt(64)) + 0.8 * r.nextGaussian())) / 8,
        x -> 0.64 + sum(64, i -> square(toneError(x, i))) / 64);
  }

  private static double toneError(double[] x, int sample) {
    double t = sample / 8.0;
    return x[0] * Math.sin(x[1] * t + x[2]) - 1.7 * Math.sin(3.1 * t + 0.9);
  }

  /** A two-compartment decay fitted to the logarithms of noisy drug concentrations. */
  private static Case clearance() {
    return of(
        "drug clearance",
        List.of(
            Parameter.of("fast dose", 30, 1, 1000).onLogScale(),
            Parameter.of("fast rate", 0.5, 0.01, 20).onLogScale(),
            Parameter.of("slow dose", 30, 1, 1000).onLogScale(),
            Parameter.of("slow rate", 0.1, 0.001, 1).onLogScale()),
        0.32,
        (x, r) -> sum(8, i -> square(decayError(x, i) + 0.2 * r.nextGaussian())),
        x -> 0.32 + sum(8, i -> square(decayError(x, i))));
  }

  private static double decayError(double[] x, int sample) {
    double t = Math.scalb(0.25, sample);
    double measured = 85 * Math.exp(-1.3 * t) + 12 * Math.exp(-0.06 * t);
    return Math.log((x[0] * Math.exp(-x[1] * t) + x[2] * Math.exp(-x[3] * t)) / measured);
  }

  /** Sideways offsets of four turbines behind a fixed one, each left or right of every wake. */
  private static Case turbines() {
    return of(
        "turbine offsets",
        alike(4, 0, -2, 3),
        26.60296968,
        (x, r) -> wakeLoss(x, r.nextGaussian(0.02, 0.05), 0),
        x -> wakeLoss(x, 0.02, 0.05));
  }

  private static double wakeLoss(double[] x, double wind, double spread) {
    double loss = 0;
    for (int i = 0; i < 4; i++) {
      loss += 0.6 * square(x[i]);
      for (int j = -1; j < i; j++) {
        double behind = 5.0 * (i - j);
        double aside = x[i] - (j < 0 ? 0 : x[j]) - wind * behind;
        double width = 0.4 + 0.03 * behind;
        double blur = Math.hypot(width, spread * behind);
        loss += 12 / (width * blur) * Math.exp(-0.5 * square(aside / blur));
      }
    }
    return loss;
  }

  /** Service rates of five Markovian stations, whose delays explode near saturation. */
  private static Case serviceRates() {
    double[] load = {4, 6.5, 2.5, 9, 1.2};
    double[] price = {3, 1, 8, 2, 15};
    return of(
        "service rates",
        each(5, i -> Parameter.of("rate" + i, 1.25 * load[i], 1.02 * load[i], NONE)),
        167.4386804,
        (x, r) ->
            sum(5, i -> price[i] * x[i] + 6 * load[i] * r.nextExponential() / (x[i] - load[i])),
        x -> sum(5, i -> price[i] * x[i] + 6 * load[i] / (x[i] - load[i])));
  }

  /** Prices of five substitutes that ten shoppers choose among by a logit rule. */
  private static Case prices() {
    double[] cost = {10, 14, 22, 30, 45};
    double[] worth = {24, 33, 41, 55, 66};
    return of(
        "product line prices",
        each(5, i -> Parameter.of("price" + i, 1.3 * cost[i], cost[i], 150)),
        -180.9671549,
        (x, r) -> {
          double[] appeal = Vectors.of(5, i -> Math.exp((worth[i] - x[i]) / 7));
          double total = 1 + sum(5, i -> appeal[i]);
          double loss = 0;
          for (int shopper = 0; shopper < 10; shopper++) {
            double u = total * r.nextDouble();
            for (int i = 0; i < 5 && u >= 0; i++) {
              u -= appeal[i];
              loss += u < 0 ? cost[i] - x[i] : 0;
            }
          }
          return loss;
        },
        x ->
            10
                * sum(5, i -> (cost[i] - x[i]) * Math.exp((worth[i] - x[i]) / 7))
                / (1 + sum(5, i -> Math.exp((worth[i] - x[i]) / 7))));
  }

  /** Agents on six overlapping shifts, with overtime for the work that they leave. */
  private static Case shifts() {
    double[] work = {9, 21, 38, 44, 35, 40, 26, 11};
    return of(
        "shift staffing",
        whole(alike(6, 20, 0, 60)),
        296.9739091,
        (x, r) -> {
          double day = r.nextGaussian(1, 0.12);
          return sum(6, i -> 3 * x[i])
              + sum(
                  8,
                  t ->
                      5
                          * Math.max(
                              0, r.nextGaussian(day * work[t], Math.sqrt(work[t])) - onDuty(x, t)));
        },
        x ->
            sum(6, i -> 3 * x[i])
                + sum(
                    8,
                    t ->
                        5
                            * excess(
                                work[t] - onDuty(x, t),
                                Math.sqrt(work[t] + square(0.12 * work[t])))));
  }

  private static double onDuty(double[] x, int period) {
    return sum(6, i -> (i <= period && period < i + 3) ? x[i] : 0);
  }

  /** Sites of three depots that serve the nearest of ten towns, with many local minima. */
  private static Case depots() {
    double[] orders = {5, 2, 3, 6, 1, 4, 2, 3, 4, 2};
    double[] start = {30, 50, 50, 50, 70, 50};
    return of(
        "depot sites",
        each(6, i -> Parameter.of("x" + i, start[i], 0, 100)),
        459.6149584,
        (x, r) -> sum(10, i -> orders[i] * r.nextExponential() * haul(x, i)),
        x -> sum(10, i -> orders[i] * haul(x, i)));
  }

  private static double haul(double[] x, int town) {
    double[] east = {12, 25, 8, 82, 55, 90, 68, 74, 20, 42};
    double[] north = {15, 28, 40, 20, 45, 38, 8, 88, 85, 76};
    double nearest = NONE;
    for (int i = 0; i < 6; i += 2) {
      nearest = Math.min(nearest, square(x[i] - east[town]) + square(x[i + 1] - north[town]));
    }
    return Math.sqrt(nearest);
  }

  /** Minutes between eight patients with exponential visits, against waiting and a late finish. */
  private static Case appointments() {
    return of(
        "appointment gaps",
        alike(7, 15, 0, 90),
        179.3906313,
        (x, r) -> {
          double wait = 0;
          double cost = 0;
          for (double gap : x) {
            wait = Math.max(0, wait + 15 * r.nextExponential() - gap);
            cost += wait + 0.8 * gap;
          }
          return cost + 0.8 * wait;
        },
        x -> {
          // The law of the number of patients whom the next one finds.
          double[] found = {1};
          double wait = 0;
          double cost = 0;
          for (double gap : x) {
            double[] served = poisson(gap / 15, 8);
            double[] next = new double[found.length + 1];
            for (int n = 0; n < found.length; n++) {
              for (int k = 0; k <= n; k++) {
                next[n + 1 - k] += found[n] * served[k];
              }
            }
            next[0] = 1 - sum(next.length, n -> next[n]);
            found = next;
            wait = 15 * sum(next.length, n -> n * next[n]);
            cost += wait + 0.8 * gap;
          }
          return cost + 0.8 * wait;
        });
  }

  /** Parallel units in eight stages, where a mission is lost if all of one stage fail. */
  private static Case redundancy() {
    double[] fails = {0.02, 0.25, 0.1, 0.3, 0.05, 0.15, 0.01, 0.2};
    double[] price = {9, 2, 5, 1, 12, 3, 25, 6};
    return of(
        "redundancy",
        whole(alike(8, 2, 1, 10)),
        169.2188246,
        (x, r) ->
            sum(8, i -> price[i] * x[i])
                + 2000
                    * Math.min(1, sum(8, i -> r.nextDouble() < Math.pow(fails[i], x[i]) ? 1 : 0)),
        x ->
            sum(8, i -> price[i] * x[i])
                - 2000 * Math.expm1(sum(8, i -> Math.log1p(-Math.pow(fails[i], x[i])))));
  }

  /** The lowest offer to accept in each of eight weeks, before an asset is sold for scrap. */
  private static Case reservePrices() {
    return of(
        "reserve prices",
        alike(8, 100, 0, NONE),
        -136.5655069,
        (x, r) -> {
          for (int week = 0; week < 8; week++) {
            double offer = 70 + 30 * r.nextExponential();
            if (offer >= x[week]) {
              return week - offer;
            }
          }
          return 8 - 60;
        },
        x -> {
          double cost = 8 - 60;
          for (int week = 7; week >= 0; week--) {
            double least = Math.max(70, x[week]);
            cost += Math.exp((70 - least) / 30) * (week - least - 30 - cost);
          }
          return cost;
        });
  }

  /** Eight positions and a value at risk, against mean loss, tail loss and rare crashes. */
  private static Case portfolio() {
    double[] gain = {3, 5, 4, 7, 2, 6, 1, 4.5};
    double[] beta = {4, 9, 5, 12, -2, 8, -4, 3};
    double[] risk = {5, 8, 6, 14, 4, 10, 5, 7};
    double[] crash = {10, 30, 45, 50, -5, 20, -15, 60};
    return of(
        "tail risk portfolio",
        free(1, 1, 1, 1, 1, 1, 1, 1, 50),
        -4.012103686,
        (x, r) -> {
          double market = r.nextGaussian();
          double crashes = r.nextDouble() < 0.02 ? 1 : 0;
          double loss =
              sum(
                  8,
                  i ->
                      x[i]
                          * (beta[i] * market
                              + risk[i] * r.nextGaussian()
                              + crashes * crash[i]
                              - gain[i]));
          return sum(8, i -> square(x[i])) + loss + 0.3 * (x[8] + 20 * Math.max(0, loss - x[8]));
        },
        x -> {
          double calm = -sum(8, i -> x[i] * gain[i]);
          double jump = sum(8, i -> x[i] * crash[i]);
          double spread =
              Math.sqrt(square(sum(8, i -> x[i] * beta[i])) + sum(8, i -> square(x[i] * risk[i])));
          double tail =
              0.98 * excess(calm - x[8], spread) + 0.02 * excess(calm + jump - x[8], spread);
          return sum(8, i -> square(x[i])) + calm + 0.02 * jump + 0.3 * (x[8] + 20 * tail);
        });
  }

  /** Machining spreads of ten stacked parts, against the scrapping of assemblies that misfit. */
  private static Case tolerances() {
    return of(
        "tolerance stack",
        alike(10, 0.05, 0.001, 0.5).stream().map(Parameter::onLogScale).toList(),
        18.73648862,
        (x, r) ->
            machining(x) + 20 * sum(5, k -> Math.abs(stack(x) * r.nextGaussian()) > 0.2 ? 1 : 0),
        x -> machining(x) + 200 * StandardNormal.cumulative(-0.2 / stack(x)));
  }

  private static double machining(double[] x) {
    return sum(10, i -> 0.002 * (1 + i * i) / x[i]);
  }

  private static double stack(double[] x) {
    return Math.sqrt(sum(10, i -> square((1 + i % 3) * x[i] / 2)));
  }

  /** Shares left after each of twelve rounds of a sale, against market impact and price risk. */
  private static Case liquidation() {
    return of(
        "liquidation",
        each(12, i -> Parameter.of("left" + i, 1e4 * (12 - i))),
        30157.09075,
        (x, r) -> {
          double move = sum(12, i -> 0.1 * x[i] * r.nextGaussian());
          return impact(x) * r.nextDouble(0.5, 1.5) + move + 5e-5 * square(move);
        },
        x -> impact(x) + 5e-5 * sum(12, i -> square(0.1 * x[i])));
  }

  private static double impact(double[] x) {
    return sum(
        13,
        i -> {
          double sold = Math.abs((i == 0 ? 130_000 : x[i - 1]) - (i == 12 ? 0 : x[i]));
          return sold * (0.02 + (8e-4 + 1e-5 * square(i - 6)) * Math.sqrt(sold));
        });
  }

  /** An intercept and fourteen weights on correlated signals that forecast a 90% quantile. */
  private static Case forecast() {
    double[] weight = {3, -1, 0.5, 0, 2, 0, -0.7, 1.2, 0, 0, 0.3, -2, 0.8, 0.1};
    return of(
        "quantile forecast",
        free(new double[15]),
        0.5264949957,
        (x, r) -> {
          double signal = r.nextGaussian();
          double miss = r.nextGaussian(10, 3) - x[14];
          for (int i = 0; i < 14; i++) {
            miss += (weight[i] - x[i]) * (1 + i % 4) * signal;
            signal = 0.8 * signal + 0.6 * r.nextGaussian();
          }
          return Math.max(0.9 * miss, -0.1 * miss);
        },
        x -> {
          IntToDoubleFunction off = i -> (weight[i] - x[i]) * (1 + i % 4);
          double variance =
              sum(
                  14,
                  i ->
                      off.applyAsDouble(i)
                          * sum(14, j -> off.applyAsDouble(j) * Math.pow(0.8, Math.abs(i - j))));
          return excess(10 - x[14], Math.sqrt(9 + variance)) - 0.1 * (10 - x[14]);
        });
  }

  /** Hourly offers of a wind farm, against shortfall penalties and a charge for ramping. */
  private static Case windBids() {
    double[] wind = Vectors.of(20, t -> 45 + 22 * Math.cos(0.4 * t));
    double[] price = Vectors.of(20, t -> 40 + 25 * Math.sin(0.55 * t));
    return of(
        "wind offers",
        alike(20, 45, 0, 100),
        -37113.39691,
        (x, r) -> {
          double weather = 1 + 0.2 * r.nextGaussian();
          return ramping(x)
              + sum(
                  20,
                  t ->
                      90 * Math.max(0, x[t] - r.nextGaussian(weather * wind[t], 4))
                          - price[t] * x[t]);
        },
        x ->
            ramping(x)
                + sum(
                    20,
                    t ->
                        90 * excess(x[t] - wind[t], Math.hypot(0.2 * wind[t], 4))
                            - price[t] * x[t]));
  }

  private static double ramping(double[] x) {
    return sum(19, t -> 0.8 * square(x[t + 1] - x[t]));
  }
}
