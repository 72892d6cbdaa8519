package dev.monro.experiment;

import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import java.util.List;
import java.util.function.BiConsumer;

/** Turns requests into observations: on this machine, on executors, or from a journal. */
@FunctionalInterface
public interface Evaluator {
  /** A search's request, by its number within the replication. */
  record Request(long number, Observer.Purpose purpose, Probe probe) {}

  /**
   * Observes side by side, and hands over each observation as it arrives, perhaps on another
   * thread. It may abandon some at a deadline, and calls no more once it has returned.
   */
  void evaluate(List<Request> requests, BiConsumer<Request, Observation> arrived);
}
