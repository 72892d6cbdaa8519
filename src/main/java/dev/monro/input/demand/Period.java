package dev.monro.input.demand;

import java.io.Serializable;
import java.util.List;

/**
 * One row of a table of demand.
 *
 * @param qualifier what tells it from others with its label
 * @param keys what may put it in order
 */
record Period(long position, String label, String qualifier, double arrivals, List<Double> keys)
    implements Serializable {}
