package dev.monro.roster;

import static java.util.Objects.requireNonNullElse;

import dev.monro.catalog.rbm.DiscretizationScheme;
import dev.monro.catalog.rbm.StepSchedule;
import dev.monro.input.InputFiles;
import dev.monro.input.TableOptions;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.RosterTable;
import dev.monro.input.history.ShiftTable;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.List;

/** The choice of people or capacities against the backlog of a history's days. */
final class HistoryProblem {
  private static final int MOST_CELLS = 2_000_000;

  private HistoryProblem() {}

  /** Takes also how to read the tables of shifts and of today's roster. */
  static SimulationProblem of(
      ArrivalHistory history,
      RosterSettings roster,
      BacklogSettings model,
      TableOptions reading,
      InputFiles inputs) {
    if ((long) history.days().size() * history.periods().size() > MOST_CELLS
        || history.periods().size() > StepSchedule.MOST_STEPS) {
      throw BadInputException.about(
          "history",
          "has over "
              + Wording.count(MOST_CELLS, "period")
              + " in all, or "
              + Wording.count(StepSchedule.MOST_STEPS, "period")
              + " a day. Set a longer period, or keep the recent days.");
    }
    Staffing staffing = staffing(history, roster, model, reading, inputs);
    String current = roster.current();
    if (current != null && model.start() != null) {
      throw BadInputException.about("start", "and current both say where to start. Remove one.");
    }
    List<Double> today =
        current == null
            ? List.of()
            : RosterTable.read(
                inputs.file("current", current),
                staffing.names(),
                staffing.inPeople(),
                roster.weekday(),
                reading,
                inputs);
    List<Parameter> parameters = staffing.parameters(history.meanDay(), model.bounds(), today);
    Constraints parsed =
        RosterConstraints.parse(
            requireNonNullElse(roster.constraints(), List.of()),
            parameters,
            requireNonNullElse(roster.confidence(), 0.95),
            HistoryProcess.OUTPUTS,
            "on_time");
    double unitCost =
        staffing.shifts().stream()
            .filter(shift -> !shift.periods().isEmpty())
            .mapToDouble(shift -> shift.cost() / shift.periods().size() / staffing.rate())
            .min()
            .orElseThrow();
    if (parsed.outputs().isEmpty()) {
      model.noteIfWaitingIsCheaper(unitCost, inputs);
    }
    if (model.dispersion() == null) {
      inputs.note(
          "Work is taken to vary at random around each period's count. problem.dispersion = 0"
              + " replays the counts exactly.");
    }
    BacklogCosts costs =
        new BacklogCosts(
            model.holdingCost(),
            model.terminalCost(),
            requireNonNullElse(model.dispersion(), 1.0),
            requireNonNullElse(roster.dueWithin(), 0),
            model.scheme() != DiscretizationScheme.EULER);
    HistoryProcess process =
        staffing.inPeople()
            ? new HistoryProcess(history, staffing, costs)
            : new BlockHistoryProcess(history, staffing, costs);
    return new SimulationProblem(
            process, parameters, Goal.MINIMIZE, new RosterFigures(process, today))
        .with(parsed);
  }

  private static Staffing staffing(
      ArrivalHistory history,
      RosterSettings roster,
      BacklogSettings model,
      TableOptions reading,
      InputFiles inputs) {
    String shifts = roster.shifts();
    if (shifts == null) {
      if (roster.rate() != null) {
        throw BadInputException.about("rate", "is for shifts of people. Add shifts, or remove it.");
      }
      return Staffing.blocks(
          history.periods(),
          Math.min(history.periods().size(), requireNonNullElse(model.shiftLength(), 1)),
          requireNonNullElse(model.capacityCost(), 1.0));
    }
    if (model.shiftLength() != null || model.capacityCost() != null) {
      throw BadInputException.about(
          model.shiftLength() != null ? "shift-length" : "capacity-cost",
          "has no use beside shifts, whose table gives their hours and costs. Remove it.");
    }
    if (roster.rate() == null) {
      inputs.note("A person is taken to finish 1 unit in a period. problem.rate says otherwise.");
    }
    return new Staffing(
        ShiftTable.read(inputs.file("shifts", shifts), history, reading, inputs),
        requireNonNullElse(roster.rate(), 1.0),
        history.periods().size(),
        true);
  }
}
