package dev.monro.control.exact;

import dev.monro.settings.Setting;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The setting that the exact solvers share. */
public record ToleranceSetting(
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc =
                "The error to certify, in the rewards' own units; a billionth of the values' size.")
        @Nullable Double tolerance)
    implements Serializable {}
