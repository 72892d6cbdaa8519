package dev.monro.roster;

import dev.monro.input.history.HistorySettings;
import dev.monro.settings.Inline;
import dev.monro.settings.Setting;
import java.time.DayOfWeek;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys of the capacity model that need a history. */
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
  /** What days can be grouped by. */
  public enum Grouping {
    WEEKDAY
  }
}
