package dev.monro.job;

import org.jspecify.annotations.Nullable;

/** What a swept key is in one scenario: as text, and as a number if it is one. */
public record SweptValue(String key, String text, @Nullable Double number) {}
