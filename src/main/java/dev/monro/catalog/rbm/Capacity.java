package dev.monro.catalog.rbm;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.input.TableOptions;
import dev.monro.input.demand.DemandTable;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.HistoryTable;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.model.Goal;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.SettingsBinder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A backlog that grows with demand and shrinks with capacity, in the diffusion limit. */
@RegistryEntry(
    name = "capacity",
    doc =
        "Choose a capacity for each shift against a history of days or a table of expected demand,"
            + " to minimize backlog and capacity costs.")
public record Capacity(
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table of real days: a column for each day, a row for each timestamp with its"
                    + " count, or a row for each arrival.")
        @Nullable String history,
    @Setting(value = Setting.AUTO, doc = "Or a table with the expected arrivals of each period.")
        @Nullable String demand,
    @Setting(
            value = Setting.AUTO,
            doc = "The column of arrivals; for demand, the one named demand.")
        @Nullable String column,
    @Inline RosterSettings roster,
    @Setting(
            value = Setting.AUTO,
            doc =
                "The columns of numbers, dates or times that put the periods in order; the order of"
                    + " the rows.")
        @Nullable List<String> orderBy,
    @Inline TableOptions reading,
    @Setting(value = "1", min = 0, doc = "The cost of a unit of backlog for a period.")
        double holdingCost,
    @Setting(value = Setting.AUTO, min = 0, doc = "The cost of a unit of capacity for a period; 1.")
        @Nullable Double capacityCost,
    @Setting(value = "0", doc = "The cost of a unit of backlog left at the end.")
        double terminalCost,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            doc =
                "The variance of a period's net input over its arrivals, beyond what the table"
                    + " shows: 2 for demand, and 1 for a history.")
        @Nullable Double dispersion,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            doc =
                "The periods that share one capacity, 1 by default; the last shift may be shorter.")
        @Nullable Integer shiftLength,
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
  public Map<String, List<String>> split(InputFiles inputs) {
    List<String> weekdays =
        history == null || roster.by() == null
            ? List.of()
            : roster.weekdays(readHistory(history, inputs));
    return weekdays.isEmpty() ? Map.of() : Map.of("weekday", weekdays);
  }

  @Override
  public SimulationProblem build(InputFiles inputs) {
    if ((history == null) == (demand == null)) {
      throw BadInputException.about(
          "demand",
          (demand == null ? "is missing." : "and history are both set.")
              + " Give history, a table of real days, or else demand, a table of expected"
              + " arrivals.");
    }
    if (history != null) {
      if (orderBy != null) {
        throw BadInputException.about(
            "order-by", "is for demand; a history is ordered by its times. Remove it.");
      }
      return roster.problem(this, readHistory(history, inputs), inputs);
    }
    SettingsBinder.unbind(roster).keySet().stream()
        .findFirst()
        .ifPresent(
            key -> {
              throw BadInputException.about(
                  key,
                  "needs history in place of demand. A table with one column of counts is a history"
                      + " of one day.");
            });
    inputs.note(
        "demand takes every day to be the mean day. Where days differ, give them as history, and"
            + " the plan is made and judged on them.");
    return meanDay(
        DemandTable.read(
            inputs.file("demand", requireNonNull(demand)),
            requireNonNullElse(column, "demand"),
            orderBy,
            reading,
            StepSchedule.MOST_STEPS,
            inputs),
        inputs);
  }

  private ArrivalHistory readHistory(String name, InputFiles inputs) {
    return inputs.once(
        Arrays.asList(name, column, roster.times(), reading),
        ArrivalHistory.class,
        () ->
            HistoryTable.read(
                inputs.file("history", name), column, roster.times(), reading, inputs));
  }

  void noteIfWaitingIsCheaper(double unitCost, InputFiles inputs) {
    if (holdingCost + terminalCost < unitCost) {
      inputs.note(
          "Leaving a unit at the end costs less than serving it, so the plan will let late demand"
              + " wait. If that is not meant, raise terminal-cost.");
    }
  }

  private SimulationProblem meanDay(DemandTable table, InputFiles inputs) {
    double unitCost = requireNonNullElse(capacityCost, 1.0);
    double variance = requireNonNullElse(dispersion, 2.0);
    noteIfWaitingIsCheaper(unitCost, inputs);
    List<Double> arrivals = table.arrivals();
    int steps = arrivals.size();
    int shift = Math.min(requireNonNullElse(shiftLength, 1), steps);
    StepSchedule schedule =
        StepSchedule.ofArrivals(
            Vectors.of(steps, arrivals::get), variance, holdingCost, terminalCost, shift, unitCost);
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
