package dev.monro.roster;

import dev.monro.catalog.rbm.KernelSelector;
import dev.monro.catalog.rbm.StepKernel;
import dev.monro.math.Scalars;
import dev.monro.random.BulkVariates;
import dev.monro.random.StreamAddress;
import java.util.function.ObjIntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Paths of the backlog, each through one recorded day, with noise that stays fixed while plans
 * change.
 *
 * <p>The kernel takes one law for all its paths. So each day's arrivals and variance are folded
 * into its path's variates, and the step itself only subtracts the capacity.
 */
final class DayPaths {
  private final BacklogCosts costs;
  private final int periods;
  private final int width;

  /**
   * By period and path: the free increment before service, the bridge's term, and the arrivals so
   * far.
   */
  private final double[][] inflows;

  private final double[][] bridges;
  private final double[][] arrived;

  private final double[][] backlogs;
  private final double[][] slopes;

  DayPaths(BacklogCosts costs, int periods, int count) {
    this.costs = costs;
    this.periods = periods;
    this.width = BulkVariates.padded(count);
    this.inflows = new double[periods][width];
    this.bridges = new double[periods][width];
    this.arrived = new double[periods + 1][width];
    this.backlogs = new double[periods][width];
    this.slopes = new double[periods][width];
  }

  boolean fits(BacklogCosts others, int otherPeriods, int count) {
    return costs.equals(others) && periods == otherPeriods && width == BulkVariates.padded(count);
  }

  /**
   * Gives each path its day and its noise.
   *
   * @param mirrored whether each odd path has the normals of the one before, with the other sign
   */
  DayPaths draw(double[][] days, StreamAddress noise, boolean mirrored) {
    BulkVariates variates = new BulkVariates(noise, width, KernelSelector.fastest());
    for (int period = 0; period < periods; period++) {
      double[] inflow = inflows[period];
      double[] bridge = bridges[period];
      if (costs.dispersion() > 0) {
        variates.normals(inflow);
        variates.exponentials(bridge);
      }
      for (int path = days.length - 1; path >= 0; path--) {
        double arrivals = days[path][period];
        double variance = costs.dispersion() * arrivals;
        inflow[path] =
            arrivals
                + Math.sqrt(variance)
                    * (mirrored && path % 2 == 1 ? -inflow[path - 1] : inflow[path]);
        bridge[path] *= costs.bridged() ? 2 * variance : 0;
        arrived[period + 1][path] = arrived[period][path] + arrivals;
      }
    }
    return this;
  }

  private double weight(int period) {
    return costs.holding() + (period == periods - 1 ? costs.terminal() : 0);
  }

  /** Runs every path, and returns the cost of its backlog. */
  double[] run(double[] capacities) {
    StepKernel kernel = StepKernel.of(KernelSelector.fastest());
    double[] states = new double[width];
    double[] totals = new double[width];
    for (int period = 0; period < periods; period++) {
      kernel.advanceWithSlopes(
          new StepKernel.Step(-capacities[period], 1, 1, weight(period)),
          inflows[period],
          bridges[period],
          states,
          totals,
          slopes[period]);
      System.arraycopy(states, 0, backlogs[period], 0, width);
    }
    return totals;
  }

  double backlog(int period, int path) {
    return backlogs[period][path];
  }

  private int due(int period) {
    return (int) Math.min(periods - 1, (long) period + costs.dueWithin());
  }

  /**
   * Returns the arrivals of each path that were late in the last run. First come, first served:
   * they are the backlog when they fall due, less what has come since.
   */
  double[] late() {
    double[] late = new double[width];
    for (int period = 0; period < periods; period++) {
      double[] backlog = backlogs[due(period)];
      double[] byThen = arrived[due(period) + 1];
      double[] byNow = arrived[period + 1];
      double[] before = arrived[period];
      for (int path = 0; path < width; path++) {
        late[path] +=
            Math.max(
                0,
                Math.min(byNow[path] - before[path], backlog[path] - (byThen[path] - byNow[path])));
      }
    }
    return late;
  }

  /**
   * Goes back through the last run, and hands over each period's derivatives by its capacity, one
   * for each path.
   *
   * @param ofCost the weight of each path's cost
   * @param ofLate that of its late arrivals; null for none
   */
  void backpropagate(double[] ofCost, double @Nullable [] ofLate, ObjIntConsumer<double[]> each) {
    StepKernel kernel = StepKernel.of(KernelSelector.fastest());
    double[] adjoints = new double[width];
    double[] row = new double[width];
    for (int period = periods - 1, falling = periods - 1; period >= 0; period--) {
      double weight = weight(period);
      for (int path = 0; path < ofCost.length; path++) {
        adjoints[path] += weight * ofCost[path];
      }
      for (; ofLate != null && falling >= 0 && due(falling) == period; falling--) {
        addLateness(falling, ofLate, adjoints);
      }
      System.arraycopy(slopes[period], 0, row, 0, width);
      kernel.backpropagate(0, -1, 0, adjoints, row);
      each.accept(row, period);
    }
  }

  private void addLateness(int period, double[] weights, double[] adjoints) {
    double[] backlog = backlogs[due(period)];
    double[] byThen = arrived[due(period) + 1];
    double[] byNow = arrived[period + 1];
    double[] before = arrived[period];
    for (int path = 0; path < weights.length; path++) {
      // The oldest unit in the backlog came in this period.
      adjoints[path] +=
          weights[path]
              * (Scalars.exceeds(backlog[path], byThen[path] - byNow[path])
                  - Scalars.exceeds(backlog[path], byThen[path] - before[path]));
    }
  }
}
