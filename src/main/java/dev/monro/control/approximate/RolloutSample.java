package dev.monro.control.approximate;

import java.io.Serializable;

/** Some actions of one state, and the total that followed each on the same random numbers. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record RolloutSample(int[] state, int[] actions, float[] totals) implements Serializable {}
