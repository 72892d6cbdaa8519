package dev.monro.roster;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.input.TableOptions;
import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.CallTimes;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.staffing.Measure;
import dev.monro.optimize.staffing.Targets;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call centre, whose real days are replayed call by call. */
@RegistryEntry(
    name = "calls",
    doc =
        "Choose the people on each shift who answer a history's calls in time, for the least"
            + " wages.")
public record Calls(
    @Setting(
            value = Setting.REQUIRED,
            doc =
                "A table of real days: a column for each day, a row for each timestamp with its"
                    + " count, or a row for each call.")
        String history,
    @Setting(value = Setting.AUTO, doc = "The column of offered calls.") @Nullable String column,
    @Inline RosterSettings roster,
    @Setting(
            value = Setting.AUTO,
            doc = "The mean handle time, such as 220s; that of the history's own column.")
        @Nullable String handleTime,
    @Setting(
            value = Setting.AUTO,
            doc = "The history's column of handle times, if its name does not show it.")
        @Nullable String handleTimeColumn,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            max = 10,
            doc =
                "Makes handle times lognormal, with this standard deviation over their mean;"
                    + " otherwise they are exponential, or as varied as the history's own.")
        @Nullable Double handleTimeCv,
    @Setting(
            value = Setting.AUTO,
            doc =
                "How long a caller will wait on average, such as 300s, or history to estimate it"
                    + " from the hang-ups; nobody hangs up.")
        @Nullable String patience,
    @Setting(value = "20s", doc = "A call is answered in time if it waits no longer.")
        String answerWithin,
    @Setting(
            value = "0",
            min = 0,
            max = 0.9,
            doc = "The share of rostered time that is not spent on calls.")
        double shrinkage,
    @Setting(
            value = "0",
            min = 0,
            max = 100_000,
            doc = "The fewest people on duty whenever calls may come.")
        int minOnDuty,
    @Setting(value = Setting.AUTO, min = 1, doc = "The most shifts that may have people.")
        @Nullable Integer maxShifts,
    @Inline TableOptions reading)
    implements ModelSettings {
  private static final double MOST_CALLS = 2e8;
  private static final double MOST_CALLS_A_DAY = 5e6;
  private static final int MOST_PEOPLE = 100_000;
  private static final Pattern TIME =
      Pattern.compile(
          "(?i)(\\d{1,6}(?:\\.\\d{1,6})?) *(s|secs?|seconds?|m|mins?|minutes?|h|hours?|)");

  private HistorySource source() {
    return new HistorySource(history, column, roster.times(), reading);
  }

  @Override
  public Map<String, List<String>> split(InputFiles inputs) {
    return Rota.split(source(), roster, inputs);
  }

  @Override
  public SimulationProblem build(InputFiles inputs) {
    ArrivalHistory days = source().on(roster.weekday(), inputs);
    if (days.days().stream().mapToDouble(ArrivalHistory.Day::total).sum() > MOST_CALLS
        || days.days().stream().anyMatch(day -> day.total() > MOST_CALLS_A_DAY)) {
      throw BadInputException.about(
          "history",
          "has over 200 million calls, or 5 million in a day. Keep the recent days, or use model ="
              + " capacity.");
    }

    Rota rota = Rota.of(days, roster, reading.withoutSheet(), inputs);
    List<Double> today = rota.current(roster, reading.withoutSheet(), inputs);
    CallDesk desk =
        new CallDesk(
            days,
            rota,
            law(days, inputs),
            minOnDuty,
            requireNonNullElse(maxShifts, Integer.MAX_VALUE),
            !today.isEmpty());
    if (Arrays.stream(desk.loads())
        .anyMatch(loads -> Vectors.largestMagnitude(loads) > MOST_PEOPLE / 2.0)) {
      throw BadInputException.about(
          "history",
          "has calls that would keep over 50,000 people busy at once. Check the counts and"
              + " handle-time.");
    }
    List<Parameter> shifts =
        IntStream.range(0, rota.shifts().size())
            .mapToObj(k -> parameter(rota.shifts().get(k), today.isEmpty() ? null : today.get(k)))
            .toList();
    SimulationProblem problem =
        new SimulationProblem(desk, shifts, Goal.MINIMIZE, new CallFigures(desk, today))
            .with(
                RosterConstraints.parse(
                    requireNonNullElse(roster.constraints(), List.of()),
                    shifts,
                    requireNonNullElse(roster.confidence(), 0.95),
                    Stream.concat(
                            Arrays.stream(Measure.values()).map(Measure::output),
                            Stream.of(Measure.PEOPLE))
                        .toList(),
                    "service_level",
                    "worst_hour",
                    "abandoned",
                    "occupancy"));
    checkTargets(Targets.of(problem), !today.isEmpty(), inputs);
    return problem;
  }

  private void checkTargets(Targets targets, boolean current, InputFiles inputs) {
    if (targets.service().isEmpty()
        && (!current || !targets.heads().isEmpty() || minOnDuty > 0 || maxShifts != null)) {
      throw BadInputException.about(
          "constraints",
          "has no target for service, so the cheapest roster would have nobody. Write constraints ="
              + " [\"service_level >= 0.8\"]; or give current and no limits, to judge today's"
              + " roster.");
    }
    for (Targets.Target target : targets.service()) {
      if (!(target.most() > 0 && (target.most() < 1 || target.measure() == Measure.WAIT))) {
        throw BadInputException.about(
            "constraints",
            "has "
                + Wording.quote(target.constraint().text())
                + ". Give "
                + (target.measure() == Measure.WAIT
                    ? "a number of seconds above 0."
                    : "a share between 0 and 1, such as 0.8 for 80%."));
      }
      if (target.measure() == Measure.ABANDONED && patience == null) {
        throw BadInputException.about(
            "patience",
            "is missing, so nobody hangs up and the limit on abandoned means nothing. Set it, as in"
                + " 300s, or to history.");
      }
    }
    if (targets.service().isEmpty()) {
      inputs.note(
          "With no target for service, today's roster is only judged. Add constraints to find a"
              + " better one.");
    }
  }

  private static Parameter parameter(Rota.Entry shift, @Nullable Double today) {
    double most = Math.min(MOST_PEOPLE, shift.most());
    if (today != null && (today < shift.least() || today > most)) {
      throw BadInputException.about(
          "current",
          "has "
              + Wording.number(today)
              + " on "
              + Wording.quote(shift.name())
              + ", which is outside its bounds. State the limit in constraints, which today's"
              + " roster may break.");
    }
    return new Parameter(
        shift.name(),
        requireNonNullElse(today, Math.ceil(shift.least())),
        shift.least(),
        most,
        1,
        true);
  }

  private CallLaw law(ArrivalHistory days, InputFiles inputs) {
    boolean estimated = "history".equalsIgnoreCase(patience);
    CallTimes own =
        handleTime == null || estimated
            ? source().callTimes(handleTimeColumn, inputs).orElse(null)
            : null;
    if (handleTime != null && handleTimeColumn != null) {
      throw BadInputException.about(
          "handle-time-column", "and handle-time both give the handle time. Remove one.");
    }
    double[] handling =
        handleTime != null
            ? Vectors.of(days.periods().size(), period -> seconds("handle-time", handleTime, 0.1))
            : own != null ? own.handling() : new double[] {Double.NaN};
    if (!Vectors.allFinite(handling)) {
      throw BadInputException.about(
          "handle-time",
          "is missing, and the history has no column of handle times. Set it, as in 220s, or name"
              + " the column with handle-time-column.");
    }
    if (estimated && (own == null || Double.isNaN(own.patience()))) {
      throw BadInputException.about(
          "patience",
          "is history, but that does not show both who hung up and how long callers waited. Give a"
              + " time, as in 300s.");
    }
    if (handleTime != null && !source().handleColumns(inputs).isEmpty()) {
      inputs.note(
          "handle-time stands in for the history's own "
              + Wording.some(source().handleColumns(inputs), 4)
              + ". Remove it to use those.");
    }
    if (patience == null) {
      inputs.note(
          "Nobody is taken to hang up, so the roster may be larger than it need be."
              + " problem.patience says how long callers wait"
              + (own != null && !Double.isNaN(own.patience())
                  ? "; patience = history takes that from the history."
                  : "."));
    }
    if (shrinkage > 0) {
      inputs.note(
          "Shrinkage is taken to be the same share of every shift on every day. Where absence comes"
              + " in bunches, service is some points lower.");
    }
    return new CallLaw(
        handling,
        handleTimeCv != null
            ? handleTimeCv
            : handleTime == null && own != null ? own.variation() : Double.NaN,
        patience == null
            ? Double.POSITIVE_INFINITY
            : estimated ? requireNonNull(own).patience() : seconds("patience", patience, 0.1),
        seconds("answer-within", answerWithin, 0),
        shrinkage);
  }

  /** Reads a length of time; a bare number is seconds, unless it might as well be minutes. */
  private static double seconds(String key, String text, double least) {
    Matcher parts = TIME.matcher(text.strip());
    double seconds =
        !parts.matches()
            ? Double.NaN
            : Double.parseDouble(parts.group(1))
                * (parts.group(2).matches("(?i)h.*")
                    ? 3600
                    : parts.group(2).matches("(?i)m.*") ? 60 : 1);
    if (!(seconds >= least && seconds <= 86_400)
        || (least > 0 && seconds < 30 && parts.group(2).isEmpty())) {
      throw BadInputException.about(
          key,
          "is "
              + Wording.quote(text)
              + ". Write a time of up to a day with its unit, as in 220s or 3.5m.");
    }
    return seconds;
  }
}
