package dev.monro.testing;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.RandomDataGenerator;
import org.apache.commons.math3.random.Well19937c;

/**
 * A help desk whose days follow a known law, and a plain replay of a roster that shares no code
 * with the product.
 */
public record SyntheticDesk(double volume, double spread, double persistence, double dispersion) {
  public static final int PERIODS = 24;
  public static final double RATE = 3;
  public static final String SHIFTS =
"""
shift,start,end,cost
early,08:00,14:00,60
mid,10:00,17:00,68
late,14:00,20:00,63
lunch,11:00,14:00,34
""";
  private static final int[][] WORKED = {{0, 12}, {4, 18}, {12, 24}, {6, 12}};
  private static final double[] WAGES = {60, 68, 63, 34};

  /**
   * Returns days of half hours from 08:00: Poisson counts about a lognormal level that follows an
   * autoregression.
   */
  public int[][] days(int count, long seed) {
    RandomDataGenerator random = new RandomDataGenerator(new Well19937c(seed));
    int[][] days = new int[count][PERIODS];
    double level = random.nextGaussian(0, 1);
    for (int[] day : days) {
      level =
          persistence * level
              + Math.sqrt(1 - persistence * persistence) * random.nextGaussian(0, 1);
      double factor = volume * Math.exp(spread * level);
      Arrays.setAll(
          day,
          period ->
              (int)
                  random.nextPoisson(
                      factor * (0.4 + Math.sin(Math.PI * (period + 0.5) / PERIODS))));
    }
    return days;
  }

  public static String clock(int period) {
    return String.format(Locale.ROOT, "%02d:%02d", 8 + period / 2, period % 2 * 30);
  }

  public static String table(int[][] days) {
    return "time"
        + IntStream.range(0, days.length)
            .mapToObj(day -> ",day" + day)
            .collect(Collectors.joining())
        + "\n"
        + IntStream.range(0, PERIODS)
            .mapToObj(
                period ->
                    clock(period)
                        + Arrays.stream(days)
                            .map(day -> "," + day[period])
                            .collect(Collectors.joining())
                        + "\n")
            .collect(Collectors.joining());
  }

  /**
   * Returns the mean cost with a holding cost of 0.3 and a terminal cost of 5, and the share
   * finished by the end of the next period.
   */
  public double[] replay(double[] people, int[][] days) {
    RandomStream random = StreamAddress.of(77).open();
    double cost = 0;
    double late = 0;
    double all = 0;
    for (int[] day : days) {
      double[] arrived = new double[PERIODS + 1];
      double[] finished = new double[PERIODS];
      double backlog = 0;
      for (int period = 0; period < PERIODS; period++) {
        double net = day[period] + Math.sqrt(dispersion * day[period]) * random.nextGaussian();
        for (int shift = 0; shift < 4; shift++) {
          net -= period >= WORKED[shift][0] && period < WORKED[shift][1] ? RATE * people[shift] : 0;
        }
        backlog =
            Math.max(
                backlog + net,
                (net
                        + Math.sqrt(
                            net * net + 2 * dispersion * day[period] * random.nextExponential()))
                    / 2);
        arrived[period + 1] = arrived[period] + day[period];
        finished[period] = arrived[period + 1] - backlog;
        cost += 0.3 * backlog;
      }
      cost += 5 * backlog + Vectors.dot(people, WAGES);
      for (int period = 0; period < PERIODS; period++) {
        late +=
            Scalars.clamp(
                arrived[period + 1] - finished[Math.min(PERIODS - 1, period + 1)], 0, day[period]);
      }
      all += arrived[PERIODS];
    }
    return new double[] {cost / days.length, 1 - late / all};
  }

  /** Returns the job for a history, in a folder that gets the table of shifts. */
  public String job(Path history, String settings) {
    return "problem { model = capacity, holding-cost = 0.3, terminal-cost = 5, due-within = 1, rate"
        + " = "
        + RATE
        + ", dispersion = "
        + dispersion
        + ", history = \""
        + history
        + "\", shifts = \""
        + Cli.write(history.resolveSibling("shifts.csv"), SHIFTS)
        + "\"\n"
        + settings
        + " }\n";
  }
}
