package dev.monro.catalog.rbm;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.input.TableOptions;
import dev.monro.input.demand.DemandTable;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.model.Goal;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A backlog that grows with demand and shrinks with capacity, in the diffusion limit. */
@RegistryEntry(
    name = "capacity",
    doc =
        "Choose a capacity for each shift against a table of expected demand, to minimize backlog"
            + " and capacity costs.")
public record Capacity(
    @Setting(doc = "A table with a row for each period.") String demand,
    @Setting(value = "demand", doc = "The column of expected arrivals.") String column,
    @Setting(
            value = Setting.AUTO,
            doc =
                "The columns of numbers, dates or times that put the periods in order; the order of"
                    + " the rows.")
        @Nullable List<String> orderBy,
    @Inline TableOptions reading,
    @Setting(value = "1", min = 0, doc = "The cost of a unit of backlog for a period.")
        double holdingCost,
    @Setting(value = "1", min = 0, doc = "The cost of a unit of capacity for a period.")
        double capacityCost,
    @Setting(value = "0", doc = "The cost of a unit of backlog left at the end.")
        double terminalCost,
    @Setting(
            value = "2",
            min = 0,
            doc = "The variance of a period's net input over its expected arrivals.")
        double dispersion,
    @Setting(
            value = "1",
            min = 1,
            doc = "The periods that share one capacity; the last shift may be shorter.")
        int shiftLength,
    @Setting(value = "0", min = 0, doc = "The least capacity of a shift.") List<Double> lower,
    @Setting(value = "inf", min = 0, infinite = true, doc = "The most capacity of a shift.")
        List<Double> upper,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            doc = "The capacity to start from; each shift's mean demand.")
        @Nullable List<Double> start,
    @Setting(value = "exact", doc = DiscretizationScheme.DOC) DiscretizationScheme scheme)
    implements ModelSettings {

  @Override
  public SimulationProblem build(InputFiles inputs) {
    DemandTable table =
        DemandTable.read(
            inputs.file("demand", demand),
            column,
            orderBy,
            reading,
            StepSchedule.MOST_STEPS,
            inputs);
    if (holdingCost + terminalCost < capacityCost) {
      inputs.note(
          "Leaving a unit at the end costs less than serving it, so the plan will let late demand"
              + " wait. If that is not meant, raise terminal-cost.");
    }
    List<Double> arrivals = table.arrivals();
    int steps = arrivals.size();
    int shift = Math.min(shiftLength, steps);
    List<StepSchedule.Period> periods =
        IntStream.range(0, steps)
            .mapToObj(
                i ->
                    new StepSchedule.Period(
                        arrivals.get(i),
                        Math.sqrt(dispersion * arrivals.get(i)),
                        holdingCost + (i == steps - 1 ? terminalCost : 0)))
            .toList();
    StepSchedule schedule = new StepSchedule(periods, shift, -1, capacityCost, 0);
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
                dispersion > 0 ? schedule.typicalSpread() / 4 : 0,
                Vectors.largestMagnitude(means) / 200));
    double[] scales = Vectors.of(shifts, k -> Math.max(typical, Math.sqrt(dispersion * means[k])));
    List<String> names =
        IntStream.range(0, shifts).mapToObj(k -> table.labels().get(k * shift)).toList();
    ReflectedProcess process = new ReflectedProcess(schedule, 0, scheme);
    return new SimulationProblem(
        process,
        new BoundSettings(lower, upper, start).parameters(names, means, scales),
        Goal.MINIMIZE,
        (plan, samples, figures) -> drawDay(table, process, plan, figures));
  }

  private static void drawDay(
      DemandTable demand, ReflectedProcess process, double[] plan, FigureSink figures) {
    double[] backlog = process.meanStates(plan);
    for (int i = 0; i < backlog.length; i++) {
      String label = demand.labels().get(i);
      figures.point(
          "Demand and capacity | period | per period",
          "demand",
          label,
          i,
          demand.arrivals().get(i));
      figures.point(
          "Demand and capacity | period | per period",
          "capacity",
          label,
          i,
          plan[process.parameterOf(i)]);
      figures.point(
          "Expected backlog | period | waiting at its end", "backlog", label, i, backlog[i]);
    }
  }
}
