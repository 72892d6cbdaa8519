package dev.monro.experiment;

import dev.monro.method.FigureSink;
import dev.monro.method.Problem;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import java.io.Serializable;

/**
 * Values the answers of one scenario: exactly, on fresh seeds, on held-out days, or by
 * cross-fitting. It may know the exact answer; methods see only its problem.
 */
public interface Judge<P extends Problem, S> extends Serializable {
  P problem();

  /**
   * Starts a replication's search. A judge that needs some of its budget or its cores holds those
   * back.
   */
  default Run<P, S> start(Treatment<P, S> treatment, int replication, Host host) {
    return Run.of(problem(), treatment, replication, host, host.cluster());
  }

  /** Scores a solution. */
  Score score(S solution, StreamAddress samples);

  /** Scores a checkpoint, perhaps from fewer samples than a final solution gets. */
  default Score checkpoint(S solution, StreamAddress samples) {
    return score(solution, samples);
  }

  /** Returns how many checkpoints to score if the job does not say; with 0, only the end is. */
  default int checkpoints() {
    return 50;
  }

  /** Writes what is followed through the first few replications. */
  default void follow(S solution, long iteration, RowSink rows) {}

  /** Judges the solution of a run that has ended, and writes the answer to its tables. */
  Outcome<S> judge(Run<P, S> run, S solution, RowSink rows);

  /** Returns an answer's score on the same footing as the checkpoints before it. */
  default Score lastCheckpoint(Run<P, S> run, Outcome<S> outcome) {
    return outcome.score();
  }

  /**
   * Returns the score by which replications are ranked. Sampled scores differ more by their luck
   * than by their solutions. So all are ranked on the same further samples, and the winner's own
   * score is not flattered.
   */
  default double rank(Run<P, S> run, Outcome<S> outcome) {
    return outcome.score().error() == 0
        ? outcome.score().value()
        : score(outcome.answer(), run.treatment.selection()).value();
  }

  /**
   * Returns the best replication's outcome, with whatever comparison is too dear to make for each.
   */
  default Outcome<S> recommend(Run<P, S> run, Outcome<S> best) {
    return best;
  }

  /** Draws the figures of the best replication. */
  default void illustrate(Run<P, S> run, S answer, FigureSink figures) {
    run.search.illustrate(figures);
  }
}
