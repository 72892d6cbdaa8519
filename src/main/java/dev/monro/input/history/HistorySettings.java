package dev.monro.input.history;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How to read a history. */
public record HistorySettings(
    @Setting(
            value = Setting.AUTO,
            doc =
                "The length of a period, such as 15m. A list of arrivals needs it; counts are"
                    + " summed to it.")
        @Nullable String period,
    @Setting(
            value = Setting.AUTO,
            doc = "The history's column of timestamps, or its columns of dates and of times.")
        @Nullable List<String> timestamp,
    @Setting(
            value = Setting.AUTO,
            doc = "How to read 03/04/2024 or 240304, where no other date shows it.")
        @Nullable DateOrder dateOrder,
    @Setting(
            value = Setting.AUTO,
            doc =
                "The zone, such as Europe/Paris, to which times with an offset are moved; otherwise"
                    + " their clocks are read as written.")
        @Nullable String timeZone,
    @Setting(
            value = Setting.AUTO,
            doc = "When the day begins, as \"07:00\"; the first period of the history.")
        @Nullable String opens,
    @Setting(
            value = Setting.AUTO,
            doc = "When it ends, which may be after midnight; the end of the last period.")
        @Nullable String closes) {

  public HistorySettings {
    if (period != null
        && (ClockText.length(period) < 1 || ClockText.length(period) > ClockText.MINUTES_A_DAY)) {
      throw BadInputException.about(
          "period",
          "is "
              + Wording.quote(period)
              + ". Write whole minutes up to a day, with the unit, as in 15m or 1h.");
    }
    if (timestamp != null && timestamp.size() > 2) {
      throw BadInputException.about(
          "timestamp",
          "names more than two columns. Name one, or that of the dates and then that of the"
              + " times.");
    }
    minute("opens", opens);
    minute("closes", closes);
    zone(timeZone);
  }

  private static int minute(String key, @Nullable String text) {
    if (text != null && ClockText.minute(text) < 0) {
      throw BadInputException.about(
          key, "is " + Wording.quote(text) + ". Write a time of day in quotes, as in \"07:00\".");
    }
    return text == null ? -1 : ClockText.minute(text) % ClockText.MINUTES_A_DAY;
  }

  private static @Nullable ZoneId zone(@Nullable String name) {
    try {
      return name == null ? null : ZoneId.of(name.strip());
    } catch (DateTimeException e) {
      throw BadInputException.about(
          "time-zone",
          "is "
              + Wording.quote(String.valueOf(name))
              + ", which is not a known zone. Write one such as Europe/Paris or America/New_York.");
    }
  }

  /** Returns the minutes of a period; 0 if the job does not say. */
  int minutes() {
    return period == null ? 0 : ClockText.length(period);
  }

  /** Returns the minute at which the day begins; negative if the job does not say. */
  int opening() {
    return minute("opens", opens);
  }

  /** Returns the same, or else midnight. */
  int origin() {
    return Math.max(0, opening());
  }

  int closing() {
    return minute("closes", closes);
  }

  @Nullable ZoneId zone() {
    return zone(timeZone);
  }
}
