package dev.monro.roster;

import dev.monro.settings.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The keys of the capacity model that need a history: how fast work is done, and how long it may
 * wait.
 */
public record WorkSettings(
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
            doc = "Whether what waits at closing time is there next morning; false.")
        @Nullable Boolean carryOver) {
  boolean carriesOver() {
    return Boolean.TRUE.equals(carryOver);
  }
}
