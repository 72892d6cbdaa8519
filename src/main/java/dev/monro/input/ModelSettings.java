package dev.monro.input;

import dev.monro.method.Problem;
import java.util.List;
import java.util.Map;

/** The {@code problem} section of a job, for one model. */
public interface ModelSettings {
  /** Reads and checks the model's inputs, and returns the problem. */
  Problem build(InputFiles inputs);

  /**
   * Returns the values of keys of its own for which the model wants a scenario each, as in a sweep.
   */
  default Map<String, List<String>> split(InputFiles inputs) {
    return Map.of();
  }
}
