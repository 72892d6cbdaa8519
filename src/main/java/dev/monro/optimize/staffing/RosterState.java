package dev.monro.optimize.staffing;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Coverage;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A plan under change, with how far it is from each limit. A move is tried, and then taken or
 * dropped.
 */
final class RosterState {
  private static final int MOST_CHANGES = 4;

  /**
   * Of two plans that cost nearly the same, that with fewer shifts is preferred by this share of a
   * wage for each.
   */
  private static final double TIDINESS = 0.005;

  private final Coverage coverage;
  private final List<Parameter> shifts;
  private final Targets targets;
  private final int limits;
  private final double perShift;

  /** For each cell, the limits in which it takes part, and its terms there. */
  private final int[][] parts;

  private final double[][][] terms;

  /** The plan, followed by the outputs. */
  private final double[] values;

  private final int[] onDuty;
  private final int[] pending;

  /** The shifts that have people, and each one's place among them. */
  private final int[] used;

  private final int[] places;
  private final int[] changed = new int[MOST_CHANGES];
  private final int[] amounts = new int[MOST_CHANGES];
  private int changes;

  /**
   * By how much each limit, and then each constraint on head counts, is broken; and the same after
   * the move.
   */
  final double[] excess;

  final double[] tried;
  int usedCount;
  int triedCount;
  double cost;
  double triedCost;

  RosterState(
      Coverage coverage, List<Parameter> shifts, Targets targets, List<Limit> all, double[] plan) {
    this.coverage = coverage;
    this.shifts = shifts;
    this.targets = targets;
    this.limits = all.size();
    this.perShift = TIDINESS * Vectors.mean(coverage.costs());
    this.values = targets.values(plan);
    this.onDuty = coverage.onDuty(plan);
    this.pending = new int[onDuty.length];
    this.parts =
        IntStream.range(0, onDuty.length)
            .mapToObj(
                cell ->
                    IntStream.range(0, limits)
                        .filter(k -> all.get(k).terms()[cell].length > 0)
                        .toArray())
            .toArray(int[][]::new);
    this.terms =
        IntStream.range(0, onDuty.length)
            .mapToObj(
                cell ->
                    Arrays.stream(parts[cell])
                        .mapToObj(k -> all.get(k).terms()[cell])
                        .toArray(double[][]::new))
            .toArray(double[][][]::new);
    this.excess =
        Vectors.of(
            limits + targets.heads().size(),
            k -> k < limits ? all.get(k).excess(onDuty) : headExcess(k - limits));
    this.tried = excess.clone();
    this.used = new int[plan.length];
    this.places = new int[plan.length];
    IntStream.range(0, plan.length).filter(shift -> plan[shift] > 0).forEach(this::use);
    this.cost = coverage.wages(plan) + perShift * usedCount;
  }

  private double headExcess(int k) {
    Constraint constraint = targets.heads().get(k);
    double over =
        constraint.isEquality() ? Math.abs(constraint.excess(values)) : constraint.excess(values);
    return Double.isNaN(over) ? 1 : over <= 1e-9 ? 0 : over / (1 + Math.abs(constraint.limit()));
  }

  private void use(int shift) {
    places[shift] = usedCount;
    used[usedCount++] = shift;
  }

  int used(int place) {
    return used[place];
  }

  int people(int shift) {
    return (int) values[shift];
  }

  double[] plan() {
    return Arrays.copyOf(values, shifts.size());
  }

  /** Adds people to the move at hand, or takes them away. */
  void change(int shift, int amount) {
    for (int k = 0; k < changes; k++) {
      if (changed[k] == shift) {
        amounts[k] += amount;
        return;
      }
    }
    changed[changes] = shift;
    amounts[changes++] = amount;
  }

  /** Works out the move, and returns whether it keeps each shift within its bounds. */
  boolean tryMove() {
    triedCount = usedCount;
    triedCost = cost;
    for (int k = 0; k < changes; k++) {
      double after = values[changed[k]] + amounts[k];
      if (after < shifts.get(changed[k]).lower() || after > shifts.get(changed[k]).upper()) {
        return false;
      }
      int opened = (after > 0 ? 1 : 0) - (values[changed[k]] > 0 ? 1 : 0);
      triedCount += opened;
      triedCost += amounts[k] * coverage.costs()[changed[k]] + opened * perShift;
    }
    System.arraycopy(excess, 0, tried, 0, limits);
    addTo(pending);
    for (int k = 0; k < changes; k++) {
      for (int cell : coverage.cells()[changed[k]]) {
        for (int j = 0; pending[cell] != 0 && j < parts[cell].length; j++) {
          tried[parts[cell][j]] +=
              Limit.term(terms[cell][j], onDuty[cell] + pending[cell])
                  - Limit.term(terms[cell][j], onDuty[cell]);
        }
        pending[cell] = 0;
      }
    }
    if (tried.length > limits) {
      move(1);
      for (int k = limits; k < tried.length; k++) {
        tried[k] = headExcess(k - limits);
      }
      move(-1);
    }
    return true;
  }

  private void addTo(int[] cells) {
    for (int k = 0; k < changes; k++) {
      for (int cell : coverage.cells()[changed[k]]) {
        cells[cell] += amounts[k];
      }
    }
  }

  private void move(int sign) {
    for (int k = 0; k < changes; k++) {
      values[changed[k]] += sign * amounts[k];
      if (targets.people() >= 0) {
        values[targets.people()] += sign * amounts[k];
      }
    }
  }

  /** Takes the move that was tried. */
  void take() {
    addTo(onDuty);
    move(1);
    for (int k = 0; k < changes; k++) {
      int shift = changed[k];
      if (amounts[k] > 0 && values[shift] == amounts[k]) {
        use(shift);
      } else if (amounts[k] < 0 && values[shift] == 0) {
        used[places[shift]] = used[--usedCount];
        places[used[usedCount]] = places[shift];
      }
    }
    System.arraycopy(tried, 0, excess, 0, excess.length);
    cost = triedCost;
    drop();
  }

  void drop() {
    changes = 0;
  }
}
