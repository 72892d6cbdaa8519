package dev.monro.roster;

import java.io.Serializable;

/**
 * How calls and people behave. Times are in seconds.
 *
 * @param handling the mean handle time in each period
 * @param variation the coefficient of variation of a lognormal handle time; NaN for an exponential
 *     one
 * @param patience the mean of an exponential patience; infinite if nobody hangs up
 * @param shrinkage the share of the rostered people who are away
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record CallLaw(
    double[] handling, double variation, double patience, double answerWithin, double shrinkage)
    implements Serializable {}
