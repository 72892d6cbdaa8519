package dev.monro.experiment;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Scalars;
import dev.monro.method.BatchExecutor;
import dev.monro.method.Budget;
import dev.monro.method.GradientEstimate;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.Threads;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of one method: moves its search on, scores its checkpoints, and records how it ended. */
final class Replication<P extends Problem, S> {
  /** The replications whose solutions are followed in detail. */
  private static final int FOLLOWED = 10;

  private static final int MOST_MESSAGE = 4000;

  private final Scorer<P, S> scorer;
  private final Treatment<P, S> treatment;
  private final int number;
  private final RunContext run;
  private final RowSink rows;
  private final Resampler<P, S> resampler;
  private final StreamAddress scoring;
  private long iteration;
  private long nanos;
  private double checkpointScore = Double.NaN;

  /**
   * A replication's first and last solutions, its final score, and how that compares with the start
   * if scoring has shown it.
   */
  record Outcome<S>(
      int replication,
      S start,
      S solution,
      Score score,
      Scorer.@Nullable Comparison comparison,
      Search<S> search) {}

  Replication(
      Scorer<P, S> scorer,
      Treatment<P, S> treatment,
      int number,
      BatchExecutor executor,
      RowSink rows) {
    this.scorer = scorer;
    this.treatment = treatment;
    this.number = number;
    // Where there are resamples, they are what is spread.
    this.run =
        treatment.newRun(number, scorer instanceof CrossValidator ? BatchExecutor.LOCAL : executor);
    this.resampler = new Resampler<>(treatment, number, executor);
    this.rows = rows;
    this.scoring = treatment.scoring(number);
  }

  /** Runs it, and returns nothing if it failed or has no score. */
  Optional<Outcome<S>> run(DoubleConsumer progress) {
    try {
      return search(progress);
    } catch (Throwable thrown) {
      if (!ReplicationFailure.isOwnFault(thrown)) {
        throw thrown;
      }
      end("failed", Score.NONE, Interval.NONE, ReplicationFailure.describe(thrown));
      return Optional.empty();
    }
  }

  private Optional<Outcome<S>> search(DoubleConsumer progress) {
    long limit = treatment.stopping().iterationLimit(treatment.effort());
    int checkpoints = requireNonNullElse(treatment.stopping().checkpoints(), scorer.checkpoints());
    long stride =
        Math.max(1, Scalars.ceilDiv(treatment.plannedIterations(), Math.max(1, checkpoints)));
    Search<S> search = timed(() -> treatment.method().start(scorer.problem(), run));
    S start = search.solution();
    boolean affordable = true;
    while (affordable && iteration < limit && !search.isFinished()) {
      long before = iteration;
      long spent = run.budget().spent();
      S solution = checkpoints > 0 ? search.solution() : start;
      if (!attempt(search::prepare)) {
        break;
      }
      double estimate = search.estimate();
      search.gradient().ifPresent(gradient -> record(before, gradient));
      long checkpoint = Math.min(limit, nextCheckpoint(stride));
      affordable =
          attempt(
              () -> {
                while (iteration < checkpoint && !search.isFinished()) {
                  Threads.stopIfInterrupted();
                  iteration += search.advance(checkpoint - iteration);
                  // An exact solver's limit on iterations says nothing of how many it needs.
                  progress.accept(
                      treatment.effort().isDeterministic() ? 0 : run.progress(iteration));
                }
              });
      if (iteration > before && checkpoints > 0) {
        trace(before, spent, estimate, solution, scorer.checkpoint(solution, scoring));
      }
    }
    S solution = timed(search::solution);
    Score score = scorer.conclude(solution, scoring, rows);
    scorer.check(solution, scoring, search.bindingConstraints(), rows);
    SearchRows.writeCandidates(scorer.problem(), search, rows);
    trace(iteration, run.budget().spent(), search.estimate(), solution, score);
    checkpointScore = scorer.onCheckpointSamples(solution, scoring);
    Scorer.Comparison comparison =
        scorer.comparesEachReplication() ? scorer.compare(start, solution, score, scoring) : null;
    if (scorer instanceof CrossValidator<P, S> validator && !Double.isNaN(score.value())) {
      CrossValidator.Validation validation =
          validator.validate(solution, resampler, scoring, search.bindingConstraints(), rows);
      score = validation.score();
      comparison = validation.comparison();
    }
    Interval improvement =
        comparison != null ? comparison.improvement() : scorer.exactImprovement(score);
    boolean stoppedShort =
        limit > 0 && treatment.effort().isDeterministic() && !search.isFinished();
    String remark =
        iteration == 0 && limit > 0 && !search.isFinished()
            ? "The budget does not pay for one iteration, so this is the start. Raise budget, or"
                + " lower samples."
            : search.remark().orElse("");
    end(
        Double.isNaN(score.value())
            ? "failed"
            : search.isInfeasible()
                ? "infeasible"
                : stoppedShort || search.fellShort() ? "unconverged" : "ok",
        score,
        improvement,
        (remark + (comparison != null ? "\n" : " ") + score.remark()).strip());
    return Double.isFinite(score.value())
        ? Optional.of(new Outcome<>(number, start, solution, score, comparison, search))
        : Optional.empty();
  }

  /**
   * Returns the next of 1, 2, 5, 10, 20 ... while they are less than a stride, and then of the
   * strides.
   */
  private long nextCheckpoint(long stride) {
    for (long decade = 1; decade < stride; decade *= 10) {
      for (long early : new long[] {decade, 2 * decade, 5 * decade}) {
        if (early > iteration && early < stride) {
          return early;
        }
      }
    }
    return (iteration / stride + 1) * stride;
  }

  /** Does some of the method's work, and returns whether the budget paid for all of it. */
  private boolean attempt(Runnable work) {
    return timed(
        () -> {
          try {
            work.run();
            return true;
          } catch (Budget.Exhausted spent) {
            return false;
          }
        });
  }

  private <T> T timed(Supplier<T> work) {
    long begun = System.nanoTime();
    try {
      return work.get();
    } finally {
      nanos += System.nanoTime() - begun;
    }
  }

  private void record(long at, GradientEstimate gradient) {
    for (int i = 0; i < gradient.mean().length; i++) {
      rows.add(ResultTable.GRADIENTS, at, i, gradient.mean()[i], gradient.error()[i]);
    }
  }

  private void trace(long at, long spent, double estimate, S solution, Score score) {
    rows.add(
        ResultTable.TRACE,
        at,
        spent,
        estimate,
        score.value(),
        score.error(),
        score.gap(),
        score.valueError());
    if (number < FOLLOWED) {
      scorer.follow(solution, at, rows);
    }
  }

  private void end(String status, Score score, Interval improvement, String message) {
    run.gains().forEach((name, gain) -> rows.add(ResultTable.GAINS, name, gain));
    rows.add(
        ResultTable.FINALS,
        status,
        score.value(),
        score.error(),
        score.gap(),
        iteration,
        run.budget().spent(),
        nanos / 1e9,
        cell(message),
        score.valueError(),
        score.meanReward(),
        score.variance(),
        score.low(),
        score.high(),
        improvement.mean(),
        improvement.low(),
        improvement.high(),
        checkpointScore);
  }

  /** Returns a message as it is stored. */
  static @Nullable String cell(String message) {
    return message.isEmpty()
        ? null
        : message.substring(0, Math.min(MOST_MESSAGE, message.length()));
  }
}
