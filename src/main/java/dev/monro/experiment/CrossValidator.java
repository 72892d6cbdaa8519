package dev.monro.experiment;

import dev.monro.method.Problem;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import java.util.Set;

/**
 * A scorer of a problem that is fitted to data. A final solution's score is that of its method, on
 * data that the method did not see.
 */
interface CrossValidator<P extends Problem, S> extends Scorer<P, S> {
  /**
   * Scores a final solution out of sample, and writes the evidence. The constraints at the given
   * positions held its search back.
   */
  Validation validate(
      S solution,
      Resampler<P, S> resampler,
      StreamAddress samples,
      Set<Integer> binding,
      RowSink rows);

  /** A score, and how it compares with what is done today. */
  record Validation(Score score, Comparison comparison) {}
}
