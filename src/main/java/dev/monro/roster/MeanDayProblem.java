package dev.monro.roster;

import static java.util.Objects.requireNonNullElse;

import dev.monro.catalog.rbm.ReflectedProcess;
import dev.monro.catalog.rbm.StepSchedule;
import dev.monro.input.InputFiles;
import dev.monro.input.demand.DemandTable;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.model.Goal;
import dev.monro.optimize.SimulationProblem;
import java.util.List;
import java.util.stream.IntStream;

/** The choice of capacities against a table of expected demand, where all days are alike. */
final class MeanDayProblem {
  private static final String CAPACITY = "Demand and capacity | period | per period";

  private MeanDayProblem() {}

  static SimulationProblem of(DemandTable table, BacklogSettings model, InputFiles inputs) {
    double unitCost = requireNonNullElse(model.capacityCost(), 1.0);
    double variance = requireNonNullElse(model.dispersion(), 2.0);
    model.noteIfWaitingIsCheaper(unitCost, inputs);
    List<Double> arrivals = table.arrivals();
    int steps = arrivals.size();
    int shift = Math.min(requireNonNullElse(model.shiftLength(), 1), steps);
    StepSchedule schedule =
        StepSchedule.ofArrivals(
            Vectors.of(steps, arrivals::get),
            variance,
            model.holdingCost(),
            model.terminalCost(),
            shift,
            unitCost);
    int shifts = (steps + shift - 1) / shift;
    double[] means =
        Vectors.of(
            shifts,
            k ->
                arrivals.subList(k * shift, Math.min(steps, (k + 1) * shift)).stream()
                    .mapToDouble(Double::doubleValue)
                    .average()
                    .orElseThrow());
    // Capacity matters on the scale of the noise, or of the demand itself where there is little
    // noise.
    double typical =
        Math.max(
            1e-9,
            Math.max(
                variance > 0 ? schedule.typicalSpread() / 4 : 0,
                Vectors.largestMagnitude(means) / 200));
    double[] scales = Vectors.of(shifts, k -> Math.max(typical, Math.sqrt(variance * means[k])));
    List<String> names =
        IntStream.range(0, shifts).mapToObj(k -> table.labels().get(k * shift)).toList();
    ReflectedProcess process = new ReflectedProcess(schedule, 0, model.scheme(), model.precision());
    return new SimulationProblem(
        process,
        model.bounds().parameters(names, means, scales),
        Goal.MINIMIZE,
        (plan, samples, figures) -> drawDay(table, process, plan, figures));
  }

  private static void drawDay(
      DemandTable demand, ReflectedProcess process, double[] plan, FigureSink figures) {
    double[] backlog = process.meanStates(plan);
    for (int i = 0; i < backlog.length; i++) {
      String label = demand.labels().get(i);
      figures.point(CAPACITY, "demand", label, i, demand.arrivals().get(i));
      figures.point(CAPACITY, "capacity", label, i, plan[process.parameterOf(i)]);
      figures.point(
          "Expected backlog | period | waiting at its end", "backlog", label, i, backlog[i]);
    }
  }
}
