package dev.monro.roster;

import dev.monro.input.history.HistorySettings;
import dev.monro.input.history.ShiftRules;
import dev.monro.settings.Inline;
import dev.monro.settings.Setting;
import java.time.DayOfWeek;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys that every roster from a history has. */
public record RosterSettings(
    @Inline HistorySettings times,
    @Setting(
            value = Setting.AUTO,
            doc = "The shifts, as a table or as rules. The plan is then whole people.")
        @Nullable ShiftRules shifts,
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table of shift and people: today's roster, which the plan is compared with. With"
                    + " start and end, it also offers its shifts.")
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
                "How sure it must be that a constraint on an output holds on the days to come;"
                    + " 0.95.")
        @Nullable Double confidence,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Gives each weekday its own people: a scenario for each, or one plan for the week"
                    + " if a shift serves two days.")
        @Nullable Grouping by,
    @Setting(value = Setting.AUTO, doc = "Plans for this weekday alone.")
        @Nullable DayOfWeek weekday) {
  /** What days can be grouped by. */
  public enum Grouping {
    WEEKDAY
  }
}
