package dev.monro.catalog.rbm;

import dev.monro.input.history.ShiftTable;
import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a plan's numbers become capacity: each shift adds {@code rate} times its number to the
 * periods that it works.
 *
 * @param inPeople whether the numbers are whole people, and not capacities
 */
record Staffing(List<ShiftTable.Shift> shifts, double rate, int periods, boolean inPeople)
    implements Serializable {
  private static final int FITTING_ROUNDS = 200;

  /**
   * Returns shifts of equal length that follow one another, each of whose numbers is a capacity.
   */
  static Staffing blocks(List<String> periods, int length, double capacityCost) {
    return new Staffing(
        IntStream.iterate(0, first -> first < periods.size(), first -> first + length)
            .mapToObj(
                first -> {
                  List<Integer> own =
                      IntStream.range(first, Math.min(periods.size(), first + length))
                          .boxed()
                          .toList();
                  return new ShiftTable.Shift(
                      periods.get(first),
                      Wording.count(own.size(), "period"),
                      capacityCost * own.size(),
                      own,
                      0,
                      Double.POSITIVE_INFINITY);
                })
            .toList(),
        1,
        periods.size(),
        false);
  }

  List<String> names() {
    return shifts.stream().map(ShiftTable.Shift::name).toList();
  }

  double[] capacities(double[] plan) {
    double[] capacities = new double[periods];
    for (int k = 0; k < plan.length; k++) {
      for (int period : shifts.get(k).periods()) {
        capacities[period] += rate * plan[k];
      }
    }
    return capacities;
  }

  double wages(double[] plan) {
    return Vectors.dot(plan, Vectors.of(plan.length, k -> shifts.get(k).cost()));
  }

  /** Returns the sum of some numbers over a shift's periods. */
  double over(int shift, double[] byPeriod) {
    double sum = 0;
    for (int period : shifts.get(shift).periods()) {
      sum += byPeriod[period];
    }
    return sum;
  }

  /**
   * Returns the plan whose capacity is nearest to a demand in least squares, by Lee and Seung's
   * multiplicative updates.
   */
  double[] matching(double[] demand) {
    double[] plan = Vectors.of(shifts.size(), k -> 1);
    for (int round = 0; round < FITTING_ROUNDS; round++) {
      double[] capacities = capacities(plan);
      Arrays.setAll(
          plan, k -> over(k, capacities) > 0 ? plan[k] * over(k, demand) / over(k, capacities) : 0);
    }
    return plan;
  }
}
