package dev.monro.experiment;

import dev.monro.method.FigureSink;
import dev.monro.method.Problem;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import java.io.Serializable;
import java.util.Set;

/**
 * Scores and tabulates the solutions of one scenario. It may know the exact answer; methods see
 * only its problem.
 */
public interface Scorer<P extends Problem, S> extends Serializable {
  P problem();

  /** Scores a checkpoint, perhaps from fewer samples than a final solution gets. */
  default Score checkpoint(S solution, StreamAddress samples) {
    return score(solution, samples);
  }

  /**
   * Returns a final solution's score as a checkpoint, where checkpoints share an error that its own
   * score lacks; otherwise NaN.
   */
  default double onCheckpointSamples(S solution, StreamAddress samples) {
    return Double.NaN;
  }

  /** Scores a final solution. */
  Score score(S solution, StreamAddress samples);

  /** Scores a final solution, and writes it to its tables. */
  Score conclude(S solution, StreamAddress samples, RowSink rows);

  /**
   * Writes how a final solution stands to the constraints, of which those at the given positions
   * held the search back.
   */
  default void check(S solution, StreamAddress samples, Set<Integer> binding, RowSink rows) {}

  /** Returns how much better a final score is than the start's, if that takes no samples. */
  default Interval exactImprovement(Score score) {
    return Interval.NONE;
  }

  /** Returns the start's score, and how much better a recommended solution is. */
  default Comparison compare(S start, S solution, Score score, StreamAddress samples) {
    return new Comparison(score(start, samples).value(), exactImprovement(score));
  }

  /**
   * Returns whether every replication is worth comparing with the start, and not only the
   * recommended one.
   */
  default boolean comparesEachReplication() {
    return false;
  }

  /** A solution beside the start. */
  record Comparison(double startScore, Interval improvement) {}

  /** Writes what is followed through the first few replications. */
  default void follow(S solution, long iteration, RowSink rows) {}

  /** Draws the figures of a method's best solution. */
  void illustrate(S solution, StreamAddress samples, FigureSink figures);

  /** Returns how many checkpoints to score if the job does not say; with 0, only the end is. */
  default int checkpoints() {
    return 50;
  }
}
