package dev.monro.optimize.staffing;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.optimize.Coverage;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.StaffedDays;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * How each cell's late calls, hang-ups and waiting respond to its people. The log odds are taken to
 * be linear on either side of the plan at hand, with slopes from replays of the same calls with a
 * few more and a few fewer people all day. Each curve is then made convex, so that no hour is given
 * up as lost.
 */
final class ResponseCurves {
  /**
   * Slopes of the log odds over a cell's spread: the least that is believed, and that which is
   * feared where nothing was tried.
   */
  private static final double LEAST_SLOPE = 0.3;

  private static final double FEARED_SLOPE = 2;

  /** No mean wait is longer. It makes a share of waiting, so that one curve serves. */
  private static final double LONGEST_WAIT = 86_400;

  private final Coverage coverage;
  private final double[] loads;

  /** By how many people each cell's need varies. */
  private final double[] spreads;

  private final Map<DayTally.Count, double[][]> slopes = new EnumMap<>(DayTally.Count.class);
  private int[] measuredAt;

  ResponseCurves(StaffedDays model) {
    double[][] byDay = model.loads();
    this.coverage = model.coverage();
    this.loads =
        Vectors.of(byDay.length, cell -> byDay[cell].length == 0 ? 0 : Vectors.mean(byDay[cell]));
    this.spreads =
        Vectors.of(
            byDay.length,
            cell ->
                Math.sqrt(
                    Math.max(
                        0.5 + loads[cell],
                        byDay[cell].length < 2
                            ? 0
                            : Moments.of(byDay[cell].length, byDay[cell]).variance(0))));
    this.measuredAt = new int[0];
  }

  /** Returns enough people for each cell on most days. */
  int[] ample() {
    return IntStream.range(0, loads.length)
        .map(cell -> (int) Math.round(loads[cell] == 0 ? 0 : loads[cell] + spreads[cell] / 2))
        .toArray();
  }

  /**
   * Returns the people below whom a cell counts as given up: a third of its mean load, if it can
   * have so many.
   */
  int[] bare(int[] most) {
    return IntStream.range(0, loads.length)
        .map(cell -> Math.min(most[cell], (int) (loads[cell] / 3)))
        .toArray();
  }

  /** Returns the change of a cell's people over which its slopes are measured. */
  private int reach(int cell) {
    return (int) Math.max(1, spreads[cell] / 3);
  }

  /** Returns whether the slopes were measured near enough to a plan. */
  boolean holdAt(double[] plan) {
    int[] onDuty = coverage.onDuty(plan);
    return measuredAt.length > 0
        && IntStream.range(0, onDuty.length)
            .allMatch(
                cell ->
                    loads[cell] == 0 || Math.abs(onDuty[cell] - measuredAt[cell]) < reach(cell));
  }

  /** Returns a plan with about a reach more people in every cell, or fewer, by a greedy cover. */
  double[] moved(double[] plan, int sign) {
    double[] moved = plan.clone();
    int[] wanted =
        IntStream.range(0, loads.length).map(cell -> loads[cell] == 0 ? 0 : reach(cell)).toArray();
    // The shifts in use go first, since others may be thousands.
    for (boolean any : sign > 0 ? List.of(false, true) : List.of(false)) {
      while (true) {
        int best = -1;
        double most = 0;
        for (int shift = 0; shift < plan.length; shift++) {
          double gain = 0;
          for (int k = 0; (any || moved[shift] > 0) && k < coverage.cells()[shift].length; k++) {
            gain +=
                wanted[coverage.cells()[shift][k]] > 0 ? 1 : -0.5 / coverage.cells()[shift].length;
          }
          if (gain > most) {
            best = shift;
            most = gain;
          }
        }
        if (best < 0) {
          break;
        }
        moved[best] += sign;
        Arrays.stream(coverage.cells()[best]).forEach(cell -> wanted[cell]--);
      }
    }
    return moved;
  }

  private double[] sums(List<DayTally> days, DayTally.Count count) {
    double[] sums = new double[coverage.size()];
    for (DayTally day : days) {
      for (int slot = 0; slot < coverage.slots(); slot++) {
        sums[day.kind() * coverage.slots() + slot] += day.of(count)[slot];
      }
    }
    return sums;
  }

  /** Returns the most that a count can be in each cell. */
  private double[] ceilings(List<DayTally> days, DayTally.Count count) {
    return Vectors.times(
        count == DayTally.Count.SECONDS_WAITED ? LONGEST_WAIT : 1,
        sums(days, DayTally.Count.OFFERED));
  }

  private double[] logOdds(List<DayTally> days, DayTally.Count count) {
    double[] sums = sums(days, count);
    double[] offered = sums(days, DayTally.Count.OFFERED);
    double[] ceilings = ceilings(days, count);
    return Vectors.of(
        sums.length,
        cell ->
            StrictMath.log(
                (sums[cell] + 1e-3 * offered[cell])
                    / (Math.max(0, ceilings[cell] - sums[cell]) + 1e-3 * offered[cell])));
  }

  /** Takes a plan, one with fewer people and one with more; and the replay of each. */
  void measure(List<double[]> plans, List<List<DayTally>> replays) {
    List<int[]> people = plans.stream().map(coverage::onDuty).toList();
    measuredAt = people.get(0);
    for (DayTally.Count count : EnumSet.complementOf(EnumSet.of(DayTally.Count.OFFERED))) {
      List<double[]> odds = replays.stream().map(days -> logOdds(days, count)).toList();
      slopes.put(
          count,
          IntStream.of(1, 2)
              .mapToObj(
                  side ->
                      Vectors.of(
                          loads.length,
                          cell -> {
                            int change = people.get(side)[cell] - measuredAt[cell];
                            // Where nearly all calls are late, a few people more or fewer show
                            // nothing.
                            double least =
                                (change == 0 || odds.get(0)[cell] > 2 ? FEARED_SLOPE : LEAST_SLOPE)
                                    / spreads[cell];
                            return change == 0
                                ? least
                                : Math.max(
                                    least, (odds.get(0)[cell] - odds.get(side)[cell]) / change);
                          }))
              .toArray(double[][]::new));
    }
  }

  /**
   * Returns each cell's count by its people, on curves that pass through a plan's replay, and rise
   * by a share of their own rise.
   */
  double[][] through(double[] plan, List<DayTally> days, DayTally.Count count, double steepness) {
    int[] onDuty = coverage.onDuty(plan);
    double[] sums = sums(days, count);
    double[] ceilings = ceilings(days, count);
    double[] odds = logOdds(days, count);
    double[][] sides = requireNonNull(slopes.get(count));
    return IntStream.range(0, sums.length)
        .mapToObj(
            cell -> {
              int now = onDuty[cell];
              int tried = now - reach(cell);
              double feared = Math.max(sides[0][cell], FEARED_SLOPE / spreads[cell]);
              double[] curve =
                  Vectors.of(
                      ceilings[cell] == 0
                          ? 0
                          : (int) (Math.max(now, loads[cell]) + 6 * spreads[cell] + 2),
                      people ->
                          ceilings[cell]
                              / (1
                                  + StrictMath.exp(
                                      -odds[cell]
                                          + (people > now
                                              ? sides[1][cell] * (people - now)
                                              : sides[0][cell] * (Math.max(people, tried) - now)
                                                  - feared * Math.max(0, tried - people)))));
              return convex(curve, now, sums[cell], steepness);
            })
        .toArray(double[][]::new);
  }

  /** Returns a falling curve whose steps never grow, with a given value at one place. */
  private static double[] convex(double[] curve, int place, double value, double steepness) {
    double[] convex = new double[curve.length];
    double step = 0;
    for (int k = curve.length - 2; k >= 0; k--) {
      step = Math.max(step, curve[k] - curve[k + 1]);
      convex[k] = convex[k + 1] + step;
    }
    return Vectors.of(
        curve.length,
        k -> Math.max(0, (k < place ? steepness : 1) * (convex[k] - convex[place]) + value));
  }
}
