package dev.monro.job;

import dev.monro.input.TableOptions;
import dev.monro.settings.Inline;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The {@code for-each} section of a job. */
public record ForEachSettings(
    @Setting(
            value = Setting.AUTO,
            doc =
                "A table with a row for each key. Without it, the problem's own input is split by"
                    + " key.")
        @Nullable String table,
    @Setting(doc = "The columns that tell one key from another.") List<String> key,
    @Setting(
            value = Setting.AUTO,
            doc =
                "Settings that come from a key's row, each with its column, as in \"problem.rate\""
                    + " = speed.")
        @Nullable Map<String, Object> set,
    @Inline TableOptions reading) {}
