package dev.monro.roster;

import static java.util.Objects.requireNonNullElse;

import dev.monro.catalog.rbm.DiscretizationScheme;
import dev.monro.catalog.rbm.StepSchedule;
import dev.monro.input.InputFiles;
import dev.monro.input.TableOptions;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.RosterTable;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;

/** The choice of people or capacities against the backlog of a history's days. */
final class HistoryProblem {
  private static final int MOST_CELLS = 2_000_000;

  /** A carried backlog is one long path, which takes more memory for each period. */
  private static final int MOST_CARRIED_CELLS = 100_000;

  private static final int MOST_SHIFTS = 500;

  private HistoryProblem() {}

  /** Takes also how to read the tables of shifts and of today's roster. */
  static SimulationProblem of(
      ArrivalHistory history,
      RosterSettings roster,
      WorkSettings work,
      BacklogSettings model,
      TableOptions reading,
      InputFiles inputs) {
    int cells = work.carriesOver() ? MOST_CARRIED_CELLS : MOST_CELLS;
    if ((long) history.days().size() * history.periods().size() > cells
        || history.periods().size() > StepSchedule.MOST_STEPS) {
      throw BadInputException.about(
          "history",
          "has over "
              + Wording.count(cells, "period")
              + " in all, or "
              + Wording.count(StepSchedule.MOST_STEPS, "period")
              + " a day. Set a longer period, or keep the recent days.");
    }
    Staffing staffing =
        roster.shifts() != null || OfferedShifts.areTodays(roster, reading, inputs)
            ? people(Rota.of(history, roster, reading, inputs), history, work, model, inputs)
            : blocks(history, roster, work, model);
    String current = roster.current();
    if (current != null && model.start() != null) {
      throw BadInputException.about("start", "and current both say where to start. Remove one.");
    }
    List<Double> today =
        current == null || staffing.inPeople
            ? staffing.rota.current(roster, reading, inputs)
            : RosterTable.read(
                inputs.table("current", current),
                staffing.rota.names(),
                RosterTable.Rows.CAPACITIES,
                roster.weekday(),
                reading,
                inputs);
    List<Parameter> parameters =
        staffing.parameters(
            staffing.bySlot(history, days -> Arrays.stream(days).sum() / days.length),
            model.bounds(),
            today);
    Constraints parsed =
        RosterConstraints.parse(
            requireNonNullElse(roster.constraints(), List.of()),
            parameters,
            requireNonNullElse(roster.confidence(), 0.95),
            HistoryProcess.OUTPUTS,
            "on_time");
    if (parsed.outputs().isEmpty() && !work.carriesOver()) {
      model.noteIfWaitingIsCheaper(staffing.unitCost(), inputs);
    }
    if (model.dispersion() == null) {
      inputs.note(
          "Work is taken to vary at random around each period's count. problem.dispersion = 0"
              + " replays the counts exactly.");
    }
    int due = requireNonNullElse(work.dueWithin(), 0);
    checkTheNight(history, staffing, roster, work, due, inputs);
    BacklogCosts costs =
        new BacklogCosts(
            model.holdingCost(),
            model.terminalCost(),
            requireNonNullElse(model.dispersion(), 1.0),
            due,
            attainable(staffing.rate, due, parsed, inputs),
            work.carriesOver(),
            model.scheme() != DiscretizationScheme.EULER);
    HistoryProcess process =
        staffing.inPeople || costs.carried()
            ? new HistoryProcess(history, staffing, costs)
            : new BlockHistoryProcess(history, staffing, costs);
    return new SimulationProblem(
            process, parameters, Goal.MINIMIZE, new RosterFigures(process, today))
        .with(parsed);
  }

  private static Staffing blocks(
      ArrivalHistory history, RosterSettings roster, WorkSettings work, BacklogSettings model) {
    if (work.rate() != null) {
      throw BadInputException.about("rate", "is for shifts of people. Add shifts, or remove it.");
    }
    if (roster.by() != null && roster.weekday() == null) {
      throw BadInputException.about(
          "by", "needs shifts where work is carried over. Add them, or remove it.");
    }
    return Staffing.blocks(
        history.periods(),
        Math.min(history.periods().size(), requireNonNullElse(model.shiftLength(), 1)),
        requireNonNullElse(model.capacityCost(), 1.0));
  }

  private static Staffing people(
      Rota rota,
      ArrivalHistory history,
      WorkSettings work,
      BacklogSettings model,
      InputFiles inputs) {
    if (model.shiftLength() != null || model.capacityCost() != null) {
      throw BadInputException.about(
          model.shiftLength() != null ? "shift-length" : "capacity-cost",
          "has no use beside shifts, which have their own hours and costs. Remove it.");
    }
    if (rota.shifts().size() > MOST_SHIFTS) {
      throw BadInputException.about(
          "shifts",
          "makes "
              + Wording.count(rota.shifts().size(), "shift")
              + ", and model = capacity takes up to "
              + MOST_SHIFTS
              + ". Offer fewer, or use model = calls, which takes thousands.");
    }
    if (work.rate() == null) {
      inputs.note("A person is taken to finish 1 unit in a period. problem.rate says otherwise.");
    }
    return Staffing.people(rota, requireNonNullElse(work.rate(), 1.0), history);
  }

  /** Checks what becomes of the work that waits at closing time. */
  private static void checkTheNight(
      ArrivalHistory history,
      Staffing staffing,
      RosterSettings roster,
      WorkSettings work,
      int due,
      InputFiles inputs) {
    if (work.carriesOver() && roster.weekday() != null) {
      throw BadInputException.about(
          "weekday",
          "leaves out the days to which work is carried over. Set by = weekday in its place.");
    }
    // The plans that judge this one are made without some of the days.
    if (work.carriesOver() && 2L * due > (long) history.days().size() * staffing.periods) {
      throw BadInputException.about(
          "due-within",
          "is over half of the history's periods, so too little of its work falls due. Give more"
              + " days.");
    }
    double[] offered = staffing.capacities(Vectors.of(staffing.shifts().size(), k -> 1));
    int last = staffing.periods - 1;
    if (work.carryOver() == null
        && (due > last
            || history.days().stream()
                .anyMatch(
                    day ->
                        day.arrivals()[last] > 0
                            && offered[staffing.firstSlot(day) + last] == 0))) {
      inputs.note(
          "Each day begins empty, and what still waits at closing time is late. If it is there next"
              + " morning, set problem.carry-over = true.");
    }
  }

  /**
   * Returns the share that can be on time. The backlog takes handling to be brief. Where it
   * outlasts the time allowed, the share is that of exponential handling which begins at once,
   * anywhere in the period: 1 - exp(-rate due) (1 - exp(-rate)) / rate.
   */
  private static double attainable(
      double rate, int due, Constraints constraints, InputFiles inputs) {
    if (rate * (due + 1.0) >= 1) {
      return 1;
    }
    double share = 1 + StrictMath.exp(-rate * due) * StrictMath.expm1(-rate) / rate;
    String complaint =
        "is "
            + Wording.number(rate)
            + ", so a unit takes "
            + Wording.number(1 / rate, 3)
            + " periods, which is longer than it may wait. With any number of people at most about "
            + Wording.percent(share)
            + " are finished on time. A target for the time to answer is a job for model = calls;"
            + " for one on the time to finish, raise due-within.";
    if (constraints.outputs().contains("on_time")) {
      throw BadInputException.about("rate", complaint);
    }
    inputs.note("problem.rate " + complaint);
    return share;
  }
}
