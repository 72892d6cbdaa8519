package dev.monro.experiment;

import dev.monro.method.Finding;
import dev.monro.optimize.ConstraintCheck;
import dev.monro.optimize.OutputMeans;
import dev.monro.stats.Interval;
import java.util.List;
import java.util.stream.Stream;

/**
 * An answer, and all that its judge found.
 *
 * @param checkpointScore its score as a checkpoint, where checkpoints share an error that its own
 *     score lacks; otherwise NaN
 * @param startScore that of the start, or of what is done today; NaN if it is not known
 * @param improvement how much better than that the answer is
 */
public record Outcome<S>(
    S answer,
    Status status,
    Score score,
    double checkpointScore,
    double startScore,
    Interval improvement,
    List<OutputMeans> outputs,
    List<ConstraintCheck> checks,
    List<Finding> findings) {
  /** How a replication ended. */
  public enum Status {
    OK,
    UNCONVERGED,
    INFEASIBLE,
    UNSUPPORTED,
    FAILED
  }

  /** Returns the outcome of a run, with the findings of its search and of its score. */
  static <S> Outcome<S> of(Run<?, S> run, S answer, Score score) {
    return new Outcome<>(
        answer,
        Double.isNaN(score.value())
            ? Status.FAILED
            : run.search.isInfeasible()
                ? Status.INFEASIBLE
                : run.fellShort() ? Status.UNCONVERGED : Status.OK,
        score,
        Double.NaN,
        Double.NaN,
        Interval.NONE,
        List.of(),
        List.of(),
        Stream.concat(run.findings().stream(), score.findings().stream()).toList());
  }

  Outcome<S> compared(double start, Interval gain) {
    return new Outcome<>(
        answer, status, score, checkpointScore, start, gain, outputs, checks, findings);
  }

  Outcome<S> checked(List<OutputMeans> means, List<ConstraintCheck> constraints) {
    return new Outcome<>(
        answer,
        status,
        score,
        checkpointScore,
        startScore,
        improvement,
        means,
        constraints,
        findings);
  }

  Outcome<S> asCheckpoint(double value) {
    return new Outcome<>(
        answer, status, score, value, startScore, improvement, outputs, checks, findings);
  }

  Outcome<S> with(Status other, List<Finding> others) {
    return new Outcome<>(
        answer, other, score, checkpointScore, startScore, improvement, outputs, checks, others);
  }
}
