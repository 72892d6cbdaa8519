package dev.monro.optimize;

import dev.monro.stats.Interval;

/** An output's mean at the answer and at the start. */
public record OutputMeans(String name, Interval atAnswer, Interval atStart) {}
