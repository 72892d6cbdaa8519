package dev.monro.method;

import java.io.Serializable;
import java.util.function.Function;

/**
 * Solves part of a problem's data again, given the method as a function, and returns some numbers.
 */
@FunctionalInterface
public interface Resample<P, S> extends Serializable {
  double[] run(int number, Function<P, S> method);
}
