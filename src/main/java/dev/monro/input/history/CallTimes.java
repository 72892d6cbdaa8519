package dev.monro.input.history;

import java.io.Serializable;

/**
 * What a history's own columns say of its calls, in seconds. What they do not say is NaN.
 *
 * @param handling the mean handle time of the calls that arrive in each period of the day
 * @param variation a handle time's coefficient of variation about its period's mean
 * @param patience how long a caller would wait, on average
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record CallTimes(double[] handling, double variation, double patience)
    implements Serializable {}
