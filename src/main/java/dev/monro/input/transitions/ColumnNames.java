package dev.monro.input.transitions;

import dev.monro.settings.Setting;
import dev.monro.settings.SettingsBinder;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code columns} of a transition table, where they have names of their own. */
public record ColumnNames(
    @Setting(value = Setting.AUTO, doc = "The state in which the action was taken.")
        @Nullable String state,
    @Setting(value = Setting.AUTO, doc = "The action.") @Nullable String action,
    @Setting(value = Setting.AUTO, doc = "The state that followed.") @Nullable String nextState,
    @Setting(value = Setting.AUTO, doc = "What the move earned.") @Nullable String reward,
    @Setting(value = Setting.AUTO, doc = "Or what it cost.") @Nullable String cost,
    @Setting(value = Setting.AUTO, doc = "Its probability, in a known model.")
        @Nullable String probability,
    @Setting(value = Setting.AUTO, doc = "How often it was observed, in a log.")
        @Nullable String count,
    @Setting(value = Setting.AUTO, doc = "How long it took.") @Nullable String duration,
    @Setting(value = Setting.AUTO, doc = "Whether the process ended with it.")
        @Nullable String done,
    @Setting(value = Setting.AUTO, doc = "The same as done.") @Nullable String terminated,
    @Setting(
            value = Setting.AUTO,
            doc = "Whether the log was cut off after it, though the process went on.")
        @Nullable String truncated,
    @Setting(value = Setting.AUTO, doc = "The run of the process that the row belongs to.")
        @Nullable String episode,
    @Setting(
            value = Setting.AUTO,
            doc = "A number or a time that puts the rows of an episode in order.")
        @Nullable String step,
    @Setting(
            value = Setting.AUTO,
            doc = "Columns that are not to be read, whatever their names suggest.")
        @Nullable List<String> ignore) {
  @Nullable String given(ColumnRole role) {
    Object name = SettingsBinder.unbind(this).get(Wording.key(role));
    return name == null && role == ColumnRole.DONE ? terminated : (String) name;
  }

  /** Returns the names that may head the columns of numbers, or those of text. */
  List<String> wanted(boolean numbers) {
    return Arrays.stream(ColumnRole.values())
        .filter(role -> role.holdsNumbers() == numbers)
        .flatMap(role -> Stream.concat(Stream.ofNullable(given(role)), role.usualNames().stream()))
        .toList();
  }
}
