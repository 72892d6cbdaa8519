package dev.monro.testing;

import static dev.monro.testing.Suite.sum;

import dev.monro.math.StandardNormal;
import dev.monro.model.Parameter;
import dev.monro.random.RandomStream;
import dev.monro.testing.HardCases.Constrained;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/**
 * The cheapest staff that keeps waits under a limit. One observation is a day. Loads are in
 * Erlangs, and times in minutes.
 */
public final class StaffingCases {
  /** Equally likely factors on a day's load. */
  private static final double[] DAYS = {0.9, 0.97, 1, 1.03, 1.1};

  private StaffingCases() {}

  public static List<Constrained> all() {
    return List.of(clinic(), callCentre(), workshop());
  }

  static double day(RandomStream random) {
    return DAYS[(int) random.nextDouble(DAYS.length)];
  }

  static double overDays(DoubleUnaryOperator value) {
    return sum(DAYS.length, d -> value.applyAsDouble(DAYS[d])) / DAYS.length;
  }

  /** A lognormal factor with mean one. */
  static double luck(double spread, RandomStream random) {
    return Math.exp(spread * (random.nextGaussian() - spread / 2));
  }

  /** Erlang B: the share of arrivals that find every server busy and leave. */
  private static double blocked(double servers, double load) {
    double share = 1;
    for (int k = 1; k <= servers; k++) {
      share = load * share / (k + load * share);
    }
    return share;
  }

  /**
   * The mean wait in service times, by Erlang C up to a utilization of 0.9. Beyond that it grows
   * linearly, as a backlog does in a day of limited length.
   */
  static double delay(double servers, double load) {
    double use = Math.min(0.9, load / servers);
    double busy = blocked(servers, use * servers);
    return busy / (1 - use * (1 - busy)) / (servers * (1 - use)) + 20 * (load / servers - use);
  }

  private static List<Parameter> staff(int most, int... starts) {
    return IntStream.range(0, starts.length)
        .mapToObj(i -> Parameter.of("x" + i, starts[i], 1, most).asInteger())
        .toList();
  }

  /** The wait at desk, nurse, doctor or laboratory. */
  static double clinicWait(int station, double servers, double day) {
    double service = new double[] {4, 11, 19, 7}[station];
    return service * delay(servers, 0.4 * day * service);
  }

  /** Four stations in series, at equal wages. The start is far too small. */
  private static Constrained clinic() {
    return new Constrained(
        "clinic, 4",
        staff(20, 2, 2, 2, 2),
        (x, random) -> {
          double day = day(random);
          double wait = sum(4, i -> clinicWait(i, x[i], day) * luck(0.6, random));
          return Map.of("cost", sum(4, i -> x[i]), "wait", wait);
        },
        x ->
            Map.of(
                "cost", sum(4, i -> x[i]),
                "wait", overDays(day -> sum(4, i -> clinicWait(i, x[i], day)))),
        25, // At (3, 7, 10, 5), with a wait of 5.28; two other plans tie.
        "wait <= 6");
  }

  /** The waits per call at the pool and for an expert. Overflow is taken to be Poisson. */
  private static double[] callWaits(double[] x, double day) {
    double[] loads = {2.2, 3.5, 5.1, 7.2};
    double level = 1 + 0.4 * (day - 1); // Calls vary less between days than other loads.
    double offered = level * sum(4, i -> loads[i]);
    double overflow = sum(4, i -> level * loads[i] * blocked(x[i], level * loads[i]));
    double referred = 0.1 * (offered - overflow) + 0.5 * overflow;
    return new double[] {
      overflow / offered * 9 * delay(x[4], 1.5 * overflow), 6 * delay(x[5], referred)
    };
  }

  /**
   * Four teams overflow to a slower pool, and all refer calls to experts, the pool most often. A
   * day is late if the wait for an expert is over two minutes. The start is overstaffed.
   */
  private static Constrained callCentre() {
    double[] wages = {4, 4, 4, 4, 5, 8};
    DoubleUnaryOperator late = wait -> StandardNormal.cumulative(Math.log(wait / 2) / 0.6 - 0.3);
    return new Constrained(
        "call centre with overflow, 6",
        staff(16, 12, 12, 12, 12, 10, 8),
        (x, random) -> {
          double[] waits = callWaits(x, day(random));
          return Map.of(
              "cost",
              sum(6, i -> wages[i] * x[i]),
              "wait",
              waits[0] * luck(0.3, random),
              "late",
              waits[1] * luck(0.6, random) > 2 ? 1.0 : 0.0);
        },
        x ->
            Map.of(
                "cost", sum(6, i -> wages[i] * x[i]),
                "wait", overDays(day -> callWaits(x, day)[0]),
                "late", overDays(day -> late.applyAsDouble(callWaits(x, day)[1]))),
        163, // At (3, 4, 6, 9, 7, 5) or (4, 6, 8, 11, 3, 4), and 16 plans near these.
        "wait <= 0.5",
        "late <= 0.1");
  }

  /** The wait for a trade; {@code away} is the share of the day that one of its workers misses. */
  private static double tradeWait(int trade, double workers, double day, double away) {
    double load = new double[] {1.3, 6.4, 2.8, 8.9, 0.7, 4.6, 3.3, 7.5, 1.9, 5.4}[trade];
    double service = new double[] {12, 25, 8, 30, 15, 10, 35, 18, 20, 14}[trade];
    return service * delay(workers, day * load * workers / (workers - away));
  }

  /**
   * Ten trades at different wages. Each lacks a worker for half the day on one day in five. The
   * start is too small for most trades and too large for a few.
   */
  private static Constrained workshop() {
    double[] wages = {9, 4, 6, 3, 14, 5, 11, 7, 2, 8};
    return new Constrained(
        "workshop with absences, 10",
        staff(15, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4),
        (x, random) -> {
          double day = day(random);
          double wait = 0;
          for (int i = 0; i < 10; i++) {
            double away = random.nextDouble() < 0.2 ? 0.5 : 0;
            wait += tradeWait(i, x[i], day, away) * luck(0.7, random);
          }
          return Map.of("cost", sum(10, i -> wages[i] * x[i]), "wait", wait);
        },
        x -> {
          double wait = 0;
          for (int i = 0; i < 10; i++) {
            for (double day : DAYS) {
              wait += 0.8 * tradeWait(i, x[i], day, 0) + 0.2 * tradeWait(i, x[i], day, 0.5);
            }
          }
          return Map.of("cost", sum(10, i -> wages[i] * x[i]), "wait", wait / DAYS.length);
        },
        380, // At (3, 9, 4, 13, 2, 7, 5, 10, 5, 7), with a wait of 29.48.
        "wait <= 30");
  }
}
