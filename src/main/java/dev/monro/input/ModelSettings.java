package dev.monro.input;

import dev.monro.method.Problem;

/** The {@code problem} section of a job, for one model. */
public interface ModelSettings {
  /** Reads and checks the model's inputs, and returns the problem. */
  Problem build(InputFiles inputs);
}
