package dev.monro.method;

import dev.monro.model.Goal;
import java.io.Serializable;
import java.util.Optional;

/** A model with what a method may know about it. Each kind of problem has one implementation. */
public interface Problem extends Serializable {
  /** Returns the model, which executors hold so that batches need not carry it. */
  Object model();

  Goal goal();

  /** Returns what the score measures, such as "expected cost". */
  String scoreName();

  /** Returns the problem's size in words. */
  String size();

  /**
   * Returns whether its data lies with Spark, so that a method that reads all of it must run on the
   * driver.
   */
  default boolean staysOnDriver() {
    return false;
  }

  /**
   * Returns whether its model is a sample of the world, so that a solution is judged by solving it
   * again without some of the data.
   */
  default boolean isFittedToData() {
    return false;
  }

  /**
   * Returns what is done today, in words, if solutions are compared with that and not with a
   * method's start.
   */
  default Optional<String> baseline() {
    return Optional.empty();
  }
}
