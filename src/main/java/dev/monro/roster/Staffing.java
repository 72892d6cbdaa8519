package dev.monro.roster;

import dev.monro.catalog.rbm.BoundSettings;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.ParameterBounds;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How a plan's numbers become capacity: each shift adds {@code rate} times its number to the
 * periods that it works, or a fraction of that to one that it works in part. A slot is one period
 * of one kind of day.
 */
final class Staffing implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int FITTING_ROUNDS = 200;

  final Rota rota;
  final double rate;
  final int periods;

  /** Whether the numbers are whole people, and not capacities. */
  final boolean inPeople;

  /** For each shift, the slots that it works, and its share of each. */
  private final int[][] worked;

  private final double[][] shares;

  /** Takes the length of a period, in the unit of the rota's duties. */
  private Staffing(Rota rota, double rate, int periods, int length, boolean inPeople) {
    this.rota = rota;
    this.rate = rate;
    this.periods = periods;
    this.inPeople = inPeople;
    this.worked = new int[rota.shifts().size()][];
    this.shares = new double[worked.length][];
    for (int k = 0; k < worked.length; k++) {
      Map<Integer, Integer> minutes = new TreeMap<>();
      for (Rota.Duty duty : rota.shifts().get(k).duties()) {
        for (int period = Math.max(0, duty.from() / length);
            period < periods && period * length < duty.to();
            period++) {
          minutes.merge(
              duty.kind() * periods + period,
              Math.min(duty.to(), (period + 1) * length) - Math.max(duty.from(), period * length),
              Integer::sum);
        }
      }
      worked[k] = minutes.keySet().stream().mapToInt(Integer::intValue).toArray();
      shares[k] = minutes.values().stream().mapToDouble(own -> (double) own / length).toArray();
    }
  }

  static Staffing people(Rota rota, double rate, ArrivalHistory history) {
    return new Staffing(rota, rate, history.periods().size(), history.minutes(), true);
  }

  /**
   * Returns shifts of equal length that follow one another, each of whose numbers is a capacity.
   */
  static Staffing blocks(List<String> periods, int length, double capacityCost) {
    List<Rota.Entry> blocks = new ArrayList<>();
    for (int first = 0; first < periods.size(); first += length) {
      int own = Math.min(length, periods.size() - first);
      blocks.add(
          new Rota.Entry(
              periods.get(first),
              Wording.count(own, "period"),
              capacityCost * own,
              List.of(new Rota.Duty(0, first, first + own)),
              0,
              Double.POSITIVE_INFINITY));
    }
    return new Staffing(new Rota(List.copyOf(blocks), List.of()), 1, periods.size(), 1, false);
  }

  List<Rota.Entry> shifts() {
    return rota.shifts();
  }

  int slots() {
    return rota.kindCount() * periods;
  }

  int firstSlot(ArrivalHistory.Day day) {
    return rota.kindOf(day) * periods;
  }

  /**
   * Returns a summary of the arrivals in each slot, over the days of its kind; 0 where there are
   * none.
   */
  double[] bySlot(ArrivalHistory history, ToDoubleFunction<double[]> summary) {
    Map<Integer, List<ArrivalHistory.Day>> kinds =
        history.days().stream().collect(Collectors.groupingBy(rota::kindOf));
    return Vectors.of(
        slots(),
        slot -> {
          List<ArrivalHistory.Day> days = kinds.get(slot / periods);
          return days == null
              ? 0
              : summary.applyAsDouble(
                  Vectors.of(days.size(), day -> days.get(day).arrivals()[slot % periods]));
        });
  }

  /** Returns the capacity of each slot. */
  double[] capacities(double[] plan) {
    double[] capacities = new double[slots()];
    for (int k = 0; k < plan.length; k++) {
      for (int i = 0; i < worked[k].length && plan[k] != 0; i++) {
        capacities[worked[k][i]] += rate * plan[k] * shares[k][i];
      }
    }
    return capacities;
  }

  double wages(double[] plan) {
    return Vectors.dot(plan, Vectors.of(plan.length, k -> shifts().get(k).cost()));
  }

  /** Returns the sum of some numbers over a shift's slots, each by the share that it works. */
  double over(int shift, double[] bySlot) {
    double sum = 0;
    for (int i = 0; i < worked[shift].length; i++) {
      sum += shares[shift][i] * bySlot[worked[shift][i]];
    }
    return sum;
  }

  /** Returns the least that a unit of capacity costs. */
  double unitCost() {
    double[] daily = Vectors.of(slots(), slot -> rate / rota.kindCount());
    return IntStream.range(0, worked.length)
        .filter(k -> worked[k].length > 0)
        .mapToDouble(k -> shifts().get(k).cost() / over(k, daily))
        .min()
        .orElseThrow();
  }

  /**
   * Returns the plan whose capacity is nearest to a demand in least squares, by Lee and Seung's
   * multiplicative updates.
   */
  double[] matching(double[] demand) {
    double[] plan = Vectors.of(worked.length, k -> 1);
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
        given.parameters(rota.names(), matching, Vectors.of(matching.length, k -> scale))) {
      int k = parameters.size();
      Rota.Entry shift = shifts().get(k);
      boolean held = shift.most() == 0 && shift.duties().isEmpty();
      ParameterBounds bounds =
          new ParameterBounds(
              held ? 0 : Math.max(own.lower(), shift.least()),
              Math.min(own.upper(), shift.most()),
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
              : given.start() != null && !held ? Double.valueOf(own.start()) : null;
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
