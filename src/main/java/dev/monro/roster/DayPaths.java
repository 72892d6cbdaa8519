package dev.monro.roster;

import dev.monro.catalog.rbm.PathBundle;
import dev.monro.catalog.rbm.StepKernel;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.random.BulkVariates;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Paths of the backlog, with noise that stays fixed while plans change. Each runs through one
 * recorded day, or, where the backlog is carried over, through all of them in turn. That is its
 * lap, and results have a row for each day of a lap.
 *
 * <p>A carried backlog goes round the history twice, and only the second lap counts, which is then
 * the steady state of a history that repeats. Too little capacity has no steady state, so its paths
 * begin with a year's shortfall.
 *
 * <p>The kernel takes one law for all its paths. So each day's arrivals, variance and capacity are
 * folded into its path's variates.
 */
final class DayPaths {
  private static final int YEAR = 365;

  private final BacklogCosts costs;
  private final int periods;
  private final int lap;
  private final int width;
  private final int steps;

  /** The steps before the lap that counts. */
  private final int warmUp;

  /** By day of the lap and path: the first of its slots. */
  private final int[][] slots;

  /**
   * By step and path: the free increment before service, the bridge's term, and the arrivals so
   * far.
   */
  private final double[][] inflows;

  private final double[][] bridges;
  private final double[][] arrived;
  private final double[][] backlogs;
  private final double[][] slopes;
  private double shortfall;

  /**
   * Takes the derivatives by the capacity of a step, and the slot that each path is then in, less
   * the period.
   */
  interface Derivatives {
    void accept(double[] byPath, int[] firstSlots, int period);
  }

  /** Takes the days of a lap, which is 1 unless the backlog is carried over. */
  DayPaths(BacklogCosts costs, int periods, int lap, int count) {
    this.costs = costs;
    this.periods = periods;
    this.lap = lap;
    this.width = BulkVariates.padded(count);
    this.warmUp = costs.carried() ? lap * periods : 0;
    this.steps = warmUp + lap * periods;
    this.slots = new int[lap][width];
    this.inflows = new double[steps][width];
    this.bridges = new double[steps][width];
    this.arrived = new double[steps + 1][width];
    this.backlogs = new double[steps][width];
    this.slopes = new double[steps][width];
  }

  boolean fits(BacklogCosts others, int otherPeriods, int otherLap, int count) {
    return costs.equals(others)
        && periods == otherPeriods
        && lap == otherLap
        && width == BulkVariates.padded(count);
  }

  private int day(int step) {
    return step / periods % lap;
  }

  /**
   * Gives each path its days and its noise.
   *
   * @param days a lap for each path
   * @param mirrored whether each odd path has the normals of the one before, with the other sign
   */
  DayPaths draw(
      List<List<ArrivalHistory.Day>> days,
      Staffing staffing,
      StreamAddress noise,
      boolean mirrored) {
    BulkVariates variates = new BulkVariates(noise, width, PathBundle.fastest());
    double[][] counts = new double[days.size()][];
    for (int step = 0; step < steps; step++) {
      for (int path = 0; path < counts.length && step % periods == 0; path++) {
        ArrivalHistory.Day day = days.get(path).get(day(step));
        counts[path] = day.arrivals();
        slots[day(step)][path] = staffing.firstSlot(day);
      }
      double[] inflow = inflows[step];
      double[] bridge = bridges[step];
      if (costs.dispersion() > 0) {
        variates.normals(inflow);
        variates.exponentials(bridge);
      }
      for (int path = counts.length - 1, period = step % periods; path >= 0; path--) {
        double arrivals = counts[path][period];
        double variance = costs.dispersion() * arrivals;
        inflow[path] =
            arrivals
                + Math.sqrt(variance)
                    * (mirrored && path % 2 == 1 ? -inflow[path - 1] : inflow[path]);
        bridge[path] *= costs.bridged() ? 2 * variance : 0;
        arrived[step + 1][path] = arrived[step][path] + arrivals;
      }
    }
    return this;
  }

  private double weight(int step) {
    return step < warmUp
        ? 0
        : costs.holding() + (step % periods == periods - 1 ? costs.terminal() : 0);
  }

  /** Runs every path on the capacities of the slots, and returns the cost of its backlog. */
  double[][] run(double[] capacities) {
    StepKernel kernel = StepKernel.of(PathBundle.fastest());
    shortfall = arrived[warmUp][0];
    for (int step = 0; step < warmUp; step++) {
      shortfall -= capacities[slots[day(step)][0] + step % periods];
    }
    double[] states = Vectors.of(width, path -> Math.max(0, shortfall) * YEAR / lap);
    double[][] totals = new double[lap][width];
    double[] net = new double[width];
    for (int step = 0; step < steps; step++) {
      double[] inflow = inflows[step];
      int[] first = slots[day(step)];
      for (int path = 0, period = step % periods; path < width; path++) {
        net[path] = inflow[path] - capacities[first[path] + period];
      }
      kernel.advanceWithSlopes(
          new StepKernel.Step(0, 1, 1, weight(step)),
          net,
          bridges[step],
          states,
          totals[day(step)],
          slopes[step]);
      System.arraycopy(states, 0, backlogs[step], 0, width);
    }
    return totals;
  }

  double backlog(int day, int period, int path) {
    return backlogs[warmUp + day * periods + period][path];
  }

  private int due(int step) {
    return (int) Math.min(steps - 1, (long) step + costs.dueWithin());
  }

  /**
   * Returns the first step whose arrivals count: a lap of them, which fall due in the lap that
   * counts.
   */
  private int firstCounted() {
    return Math.max(0, warmUp - costs.dueWithin());
  }

  /**
   * Returns the arrivals that were late in the last run. First come, first served: they are the
   * backlog when they fall due, less what has come since.
   */
  double[][] late() {
    double[][] late = new double[lap][width];
    double attainable = costs.attainable();
    for (int step = firstCounted(); step < firstCounted() + lap * periods; step++) {
      double[] backlog = backlogs[due(step)];
      double[] byThen = arrived[due(step) + 1];
      double[] byNow = arrived[step + 1];
      double[] before = arrived[step];
      double[] own = late[day(step)];
      for (int path = 0; path < width; path++) {
        double arrivals = byNow[path] - before[path];
        own[path] +=
            (1 - attainable) * arrivals
                + attainable
                    * Math.max(0, Math.min(arrivals, backlog[path] - (byThen[path] - byNow[path])));
      }
    }
    return late;
  }

  /**
   * Goes back through the last run, and hands over each step's derivatives by its capacity.
   *
   * @param ofCost the weight of each cost
   * @param ofLate that of the late arrivals; null for none
   */
  void backpropagate(double[][] ofCost, double @Nullable [][] ofLate, Derivatives each) {
    StepKernel kernel = StepKernel.of(PathBundle.fastest());
    double[] adjoints = new double[width];
    double[] row = new double[width];
    for (int step = steps - 1, falling = firstCounted() + lap * periods - 1; step >= 0; step--) {
      double weight = weight(step);
      double[] own = ofCost[day(step)];
      for (int path = 0; path < own.length; path++) {
        adjoints[path] += weight * own[path];
      }
      for (; ofLate != null && falling >= firstCounted() && due(falling) == step; falling--) {
        addLateness(falling, ofLate[day(falling)], adjoints);
      }
      System.arraycopy(slopes[step], 0, row, 0, width);
      kernel.backpropagate(0, -1, 0, adjoints, row);
      each.accept(row, slots[day(step)], step % periods);
    }
    Arrays.setAll(row, path -> -adjoints[path] * YEAR / lap);
    for (int step = 0; step < warmUp && shortfall > 0; step++) {
      each.accept(row, slots[day(step)], step % periods);
    }
  }

  private void addLateness(int step, double[] weights, double[] adjoints) {
    double[] backlog = backlogs[due(step)];
    double[] byThen = arrived[due(step) + 1];
    double[] byNow = arrived[step + 1];
    double[] before = arrived[step];
    for (int path = 0; path < weights.length; path++) {
      // The oldest unit in the backlog came in this period.
      adjoints[path] +=
          costs.attainable()
              * weights[path]
              * (Scalars.exceeds(backlog[path], byThen[path] - byNow[path])
                  - Scalars.exceeds(backlog[path], byThen[path] - before[path]));
    }
  }
}
