package dev.monro.optimize.select;

import dev.monro.stats.Interval;
import java.io.Serializable;

/**
 * How a candidate ended.
 *
 * @param stage that at which it fell; 0 if it did not
 * @param distance how far it is from the best
 */
public record Ranking(
    int number,
    String state,
    int observations,
    int failures,
    Interval mean,
    int stage,
    Interval distance)
    implements Serializable {}
