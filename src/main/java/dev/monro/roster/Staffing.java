package dev.monro.roster;

import dev.monro.catalog.rbm.BoundSettings;
import dev.monro.input.history.ShiftTable;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.ParameterBounds;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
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

  /**
   * Returns a parameter for each shift, within both the job's bounds and the shift's own. It starts
   * from today's roster, or else where the job says, or else from the plan that matches the demand.
   *
   * @param today empty if the job gives none
   */
  List<Parameter> parameters(double[] demand, BoundSettings given, List<Double> today) {
    double[] matching = matching(demand);
    // Days differ by about a tenth.
    double scale = Math.max(1e-9, Vectors.mean(matching) / 10);
    List<Parameter> parameters = new ArrayList<>();
    for (Parameter own :
        given.parameters(names(), matching, Vectors.of(matching.length, k -> scale))) {
      int k = parameters.size();
      ParameterBounds bounds =
          new ParameterBounds(
              Math.max(own.lower(), shifts.get(k).least()),
              Math.min(own.upper(), shifts.get(k).most()),
              inPeople);
      if (!today.isEmpty() && (today.get(k) < bounds.lower() || today.get(k) > bounds.upper())) {
        throw BadInputException.about(
            "current",
            "has "
                + Wording.number(today.get(k))
                + " on "
                + Wording.quote(own.name())
                + ", which is outside its bounds. State the limit in constraints, which today's"
                + " roster may break.");
      }
      Double asked =
          !today.isEmpty()
              ? today.get(k)
              : given.start() != null ? Double.valueOf(own.start()) : null;
      parameters.add(
          new Parameter(
              own.name(),
              bounds.start(asked, own.start()),
              bounds.lower(),
              bounds.upper(),
              own.scale(),
              inPeople));
    }
    return List.copyOf(parameters);
  }
}
