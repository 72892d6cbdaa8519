package dev.monro.job;

import dev.monro.input.Key;
import dev.monro.input.KeySet;
import dev.monro.result.Decision;
import java.io.Serializable;

/** The keys of a job that wants a decision for each, and what decides for one. */
public record ForEach(KeySet keys, Decider decider) {
  /** One key's whole job. It travels to the executors. */
  public interface Decider extends Serializable {
    /** Searches and judges. A key's own failure is returned, not thrown. */
    Decision decide(Key key);

    /** Runs the model once, and returns why that failed; empty if it did not. */
    String tryOut(Key key);
  }
}
