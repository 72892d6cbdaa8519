package dev.monro.method;

import dev.monro.random.StreamAddress;
import java.io.Serializable;

/** Explains a solution in a built-in model's own terms. */
@FunctionalInterface
public interface Illustrator<S> extends Serializable {
  void illustrate(S solution, StreamAddress samples, FigureSink figures);
}
