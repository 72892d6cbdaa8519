package dev.monro.optimize.select;

import dev.monro.optimize.Candidates;
import java.io.Serializable;
import java.util.function.Consumer;

/**
 * Where the candidates and their observations are held. Each change returns the summary that
 * follows it.
 */
public interface CandidateStore extends AutoCloseable {
  /** Something that is worked out for each candidate where it is held, given the list of points. */
  @FunctionalInterface
  interface Rule<T> extends Serializable {
    T apply(Candidate candidate, Candidates points);
  }

  /** Begins with every candidate unobserved, or as an interrupted run left it. */
  CandidateSummary open(Candidates points, EarlierValues earlier, CandidateSummary blank);

  /** Makes a stage's observations, and pays for those that are not among the earlier ones. */
  CandidateSummary observe(Stage stage);

  CandidateSummary update(Rule<Candidate> rule);

  /** Hands over a row for each candidate, in order. */
  void forEach(Rule<Ranking> rule, Consumer<Ranking> each);

  /** Returns how many of the earlier observations it has not yet used. */
  long prepaid();

  @Override
  default void close() {}
}
