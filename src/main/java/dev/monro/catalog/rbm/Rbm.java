package dev.monro.catalog.rbm;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The problem of Zhou, "Optimizing Reflected Brownian Motion". */
@RegistryEntry(
    name = "rbm",
    doc =
        "Choose the drift of a reflected Brownian motion for each step, to minimize holding, drift"
            + " and terminal costs.")
public record Rbm(
    @Setting(
            value = "5",
            min = 1,
            max = StepSchedule.MOST_STEPS,
            doc = "Steps, each with a drift of its own.")
        int steps,
    @Setting(value = "1", positive = true, doc = "The time that a step takes.") double stepLength,
    @Setting(
            value = "1",
            min = 0,
            doc = "The standard deviation of the motion over one unit of time.")
        double sigma,
    @Setting(value = "0", min = 0, doc = "The state before the first step.") double initialState,
    @Setting(value = "1", doc = "The cost of a unit of state for a unit of time.")
        double holdingCost,
    @Setting(value = "0", doc = "The cost of a unit of state at the end; negative for a reward.")
        double terminalCost,
    @Setting(value = "0", min = 0, doc = "The cost of the squared drift for a unit of time.")
        double driftCost,
    @Setting(value = "\"-inf\"", infinite = true, doc = "The lowest drift.") List<Double> lower,
    @Setting(value = "inf", infinite = true, doc = "The highest drift.") List<Double> upper,
    @Setting(value = Setting.AUTO, doc = "The drift to start from; 0, or the bound nearest to it.")
        @Nullable List<Double> start,
    @Setting(value = "exact", doc = DiscretizationScheme.DOC) DiscretizationScheme scheme,
    @Setting(value = "single", doc = Precision.DOC) Precision precision)
    implements ModelSettings {

  @Override
  public SimulationProblem build(InputFiles inputs) {
    double spread = sigma * Math.sqrt(stepLength);
    List<StepSchedule.Period> periods =
        IntStream.rangeClosed(1, steps)
            .mapToObj(
                step ->
                    new StepSchedule.Period(
                        0, spread, holdingCost * stepLength + (step == steps ? terminalCost : 0)))
            .toList();
    StepSchedule schedule = new StepSchedule(periods, 1, stepLength, 0, driftCost * stepLength);
    List<Parameter> drifts =
        new BoundSettings(lower, upper, start)
            .parameters(
                IntStream.rangeClosed(1, steps).mapToObj(step -> "drift " + step).toList(),
                new double[steps],
                Vectors.of(steps, i -> schedule.typicalSpread() / stepLength));
    for (int i = 0; i < steps; i++) {
      if (driftCost == 0
          && Double.isInfinite(drifts.get(i).upper())
          && holdingCost * stepLength * (steps - i) + terminalCost < 0) {
        inputs.note(
            "This problem has no minimum: a higher drift always lowers the cost. Set upper or"
                + " drift-cost.");
      }
    }
    ReflectedProcess process = new ReflectedProcess(schedule, initialState, scheme, precision);
    return new SimulationProblem(
        process, drifts, Goal.MINIMIZE, new PathFigures(process, schedule));
  }
}
