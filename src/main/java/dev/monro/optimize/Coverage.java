package dev.monro.optimize;

import dev.monro.math.Vectors;
import java.io.Serializable;

/**
 * Which shifts work when. Each kind of day is cut into the same slots, within which nobody comes or
 * goes and no half hour ends. A cell is a slot of one kind of day.
 *
 * @param edges the minute of the day at which each slot begins, and then that at which the last
 *     ends; they may pass midnight
 * @param cells those that each shift works
 * @param costs that of one person on each shift
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Coverage(int kinds, int[] edges, int[][] cells, double[] costs)
    implements Serializable {
  public int slots() {
    return edges.length - 1;
  }

  public int size() {
    return kinds * slots();
  }

  public int minutes(int cell) {
    return edges[cell % slots() + 1] - edges[cell % slots()];
  }

  /** Returns the clock hour of a cell. */
  public int hour(int cell) {
    return edges[cell % slots()] / 60 % 24;
  }

  /** Returns the people on duty in each cell. */
  public int[] onDuty(double[] plan) {
    int[] people = new int[size()];
    for (int shift = 0; shift < plan.length; shift++) {
      for (int k = 0; plan[shift] != 0 && k < cells[shift].length; k++) {
        people[cells[shift][k]] += (int) plan[shift];
      }
    }
    return people;
  }

  public double wages(double[] plan) {
    return Vectors.dot(plan, costs);
  }
}
