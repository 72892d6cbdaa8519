package dev.monro.catalog.rbm;

import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.HistorySettings;
import dev.monro.input.history.RosterTable;
import dev.monro.input.history.ShiftTable;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.ParameterBounds;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.time.DayOfWeek;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of {@link Capacity} that need a history. */
public record RosterSettings(
    @Inline HistorySettings times,
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table of shift, start, end and the cost of one person, and perhaps min and max."
                    + " The plan is then whole people.")
        @Nullable String shifts,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc = "The units that one person finishes in a period.")
        @Nullable Double rate,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            doc = "The periods after its own within which a unit is on time; 0.")
        @Nullable Integer dueWithin,
    @Setting(
            value = Setting.AUTO,
            doc = "A table of shift and people: today's roster, which the plan is compared with.")
        @Nullable String current,
    @Setting(
            value = Setting.AUTO,
            doc = "Relations such as \"on_time >= 0.9\" or \"early + late <= 40\".")
        @Nullable List<String> constraints,
    @Setting(
            value = Setting.AUTO,
            min = 0.5,
            max = 0.9999,
            doc =
                "How sure it must be that a constraint on on_time holds on the days to come; 0.95.")
        @Nullable Double confidence,
    @Setting(value = Setting.AUTO, doc = "Makes a scenario, and so a plan, for each weekday.")
        @Nullable Grouping by,
    @Setting(value = Setting.AUTO, doc = "Plans for this weekday alone.")
        @Nullable DayOfWeek weekday) {
  private static final int MOST_CELLS = 2_000_000;

  /** What days can be grouped by. */
  public enum Grouping {
    WEEKDAY
  }

  /** Returns the weekdays that get a plan each; none if the job asks for one plan. */
  List<String> weekdays(ArrivalHistory history) {
    return by == null || weekday != null
        ? List.of()
        : history.days().stream()
            .map(day -> weekdayOf(day, "by"))
            .distinct()
            .sorted()
            .map(Wording::key)
            .toList();
  }

  private static DayOfWeek weekdayOf(ArrivalHistory.Day day, String key) {
    return day.weekday()
        .orElseThrow(
            () ->
                BadInputException.about(
                    key,
                    "needs dates, and the history's day "
                        + Wording.quote(day.name())
                        + " has none. Head each column with its date or its weekday."));
  }

  SimulationProblem problem(Capacity model, ArrivalHistory all, InputFiles inputs) {
    ArrivalHistory history =
        all.with(
            all.days().stream()
                .filter(day -> weekday == null || weekdayOf(day, "weekday") == weekday)
                .toList());
    if (history.days().isEmpty()) {
      throw BadInputException.about(
          "weekday", "is one on which the history has no arrivals. Name another.");
    }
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
    Staffing staffing = staffing(model, history, inputs);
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
                weekday,
                model.reading().withoutSheet(),
                inputs);
    List<Parameter> parameters = parameters(model, history, staffing, today);
    Constraints parsed =
        Constraints.parse(
            requireNonNullElse(constraints, List.of()),
            parameters,
            requireNonNullElse(confidence, 0.95));
    parsed.outputs().stream()
        .filter(name -> !HistoryProcess.OUTPUTS.contains(name))
        .findFirst()
        .ifPresent(
            name -> {
              throw BadInputException.about(
                  "constraints",
                  "names "
                      + Wording.quote(name)
                      + ", which is neither a shift nor an output. Put a name with a hyphen or a"
                      + " space in backticks. "
                      + Wording.suggestion(
                          name,
                          Stream.concat(HistoryProcess.OUTPUTS.stream(), staffing.names().stream())
                              .toList()));
            });
    parsed.onMeans().stream()
        .filter(
            constraint ->
                constraint.text().matches("on_time\\s*>=[\\s\\d.]+") && constraint.limit() > 1)
        .findFirst()
        .ifPresent(
            constraint -> {
              throw BadInputException.about(
                  "constraints",
                  "has "
                      + Wording.quote(constraint.text())
                      + ", but on_time is a share from 0 to 1. Write "
                      + Wording.number(constraint.limit() / 100)
                      + ".");
            });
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
    HistoryProcess process =
        HistoryProcess.of(
            history,
            staffing,
            new HistoryProcess.Costs(
                model.holdingCost(),
                model.terminalCost(),
                requireNonNullElse(model.dispersion(), 1.0),
                requireNonNullElse(dueWithin, 0),
                model.scheme() != DiscretizationScheme.EULER));
    return new SimulationProblem(
            process, parameters, Goal.MINIMIZE, new RosterFigures(process, today))
        .with(parsed);
  }

  private Staffing staffing(Capacity model, ArrivalHistory history, InputFiles inputs) {
    if (shifts == null) {
      if (rate != null) {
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
    if (rate == null) {
      inputs.note("A person is taken to finish 1 unit in a period. problem.rate says otherwise.");
    }
    return new Staffing(
        ShiftTable.read(
            inputs.file("shifts", shifts), history, model.reading().withoutSheet(), inputs),
        requireNonNullElse(rate, 1.0),
        history.periods().size(),
        true);
  }

  private static List<Parameter> parameters(
      Capacity model, ArrivalHistory history, Staffing staffing, List<Double> today) {
    double[] matching = staffing.matching(history.meanDay());
    // Days differ by about a tenth.
    double scale = Math.max(1e-9, Vectors.mean(matching) / 10);
    List<Parameter> bounded =
        new BoundSettings(model.lower(), model.upper(), model.start())
            .parameters(staffing.names(), matching, Vectors.of(matching.length, k -> scale));
    return IntStream.range(0, matching.length)
        .mapToObj(
            k -> {
              Parameter own = bounded.get(k);
              ShiftTable.Shift shift = staffing.shifts().get(k);
              ParameterBounds bounds =
                  new ParameterBounds(
                      Math.max(own.lower(), shift.least()),
                      Math.min(own.upper(), shift.most()),
                      staffing.inPeople());
              if (!today.isEmpty()
                  && (today.get(k) < bounds.lower() || today.get(k) > bounds.upper())) {
                throw BadInputException.about(
                    "current",
                    "has "
                        + Wording.number(today.get(k))
                        + " on "
                        + Wording.quote(own.name())
                        + ", which is outside its bounds. State the limit in constraints, which"
                        + " today's roster may break.");
              }
              return new Parameter(
                  own.name(),
                  bounds.start(
                      !today.isEmpty()
                          ? today.get(k)
                          : model.start() != null ? Double.valueOf(own.start()) : null,
                      own.start()),
                  bounds.lower(),
                  bounds.upper(),
                  own.scale(),
                  staffing.inPeople());
            })
        .toList();
  }
}
