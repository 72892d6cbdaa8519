package dev.monro.roster;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.catalog.rbm.StepSchedule;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.input.TableOptions;
import dev.monro.input.demand.DemandTable;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.SettingsBinder;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
    @Inline WorkSettings work,
    @Setting(
            value = Setting.AUTO,
            doc =
                "The columns of numbers, dates or times that put the periods in order; the order of"
                    + " the rows.")
        @Nullable List<String> orderBy,
    @Inline TableOptions reading,
    @Inline BacklogSettings backlog)
    implements ModelSettings {

  @Override
  public Map<String, List<String>> split(InputFiles inputs) {
    return history == null || work.carriesOver()
        ? Map.of()
        : Rota.split(source(history), roster, inputs);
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
      if (!source(history).handleColumns(inputs).isEmpty()) {
        inputs.note(
            "The history's handle times are not used; rate says how fast people work. model = calls"
                + " uses them.");
      }
      return HistoryProblem.of(
          source(history).on(roster.weekday(), inputs),
          roster,
          work,
          backlog,
          reading.withoutSheet(),
          inputs);
    }
    Stream.of(roster, work)
        .flatMap(keys -> SettingsBinder.unbind(keys).keySet().stream())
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
    return MeanDayProblem.of(
        DemandTable.read(
            inputs.table("demand", requireNonNull(demand)),
            requireNonNullElse(column, "demand"),
            orderBy,
            reading,
            StepSchedule.MOST_STEPS,
            inputs),
        backlog,
        inputs);
  }

  private HistorySource source(String file) {
    return new HistorySource(file, column, roster.times(), reading);
  }
}
