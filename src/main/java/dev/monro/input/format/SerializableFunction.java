package dev.monro.input.format;

import java.io.Serializable;
import java.util.function.Function;

/** Work that can be sent to an executor. */
@FunctionalInterface
public interface SerializableFunction<T, R> extends Function<T, R>, Serializable {}
