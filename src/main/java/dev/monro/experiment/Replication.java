package dev.monro.experiment;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.method.Finding;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.result.Result;
import dev.monro.result.RowSink;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of one method: traces its checkpoints, has its answer judged, and writes its rows. */
final class Replication<P extends Problem, S> {
  /** The replications whose solutions are followed in detail. */
  private static final int FOLLOWED = 10;

  private final Judge<P, S> judge;
  private final Treatment<P, S> treatment;
  private final int number;
  private final RowSink sink;
  private final OutcomeRows rows;
  private @Nullable Run<P, S> run;
  private @Nullable Outcome<S> outcome;
  private long nanos;

  Replication(Judge<P, S> judge, Treatment<P, S> treatment, int number, RowSink sink) {
    this.judge = judge;
    this.treatment = treatment;
    this.number = number;
    this.sink = sink;
    this.rows = new OutcomeRows(sink);
  }

  /**
   * Runs it, and returns the cost by which it ranks among the replications; NaN if it has no score.
   */
  double run(Host host) {
    try {
      Run<P, S> started = timed(() -> judge.start(treatment, number, host));
      run = started;
      search(started);
      Outcome<S> found = judge.judge(started, timed(started.search::solution), sink);
      outcome = found;
      trace(
          started.iteration(),
          started.context.budget().spent(),
          started.search.estimate(),
          found.answer(),
          judge.lastCheckpoint(started, found));
      rows.end(started, nanos / 1e9, found);
      return Double.isFinite(found.score().value()) || found.status() == Outcome.Status.UNSUPPORTED
          ? cost(started, found)
          : Double.NaN;
    } catch (Throwable thrown) {
      // A job with a budget seeks one decision, and has no other runs to go on with.
      if (treatment.allowance() != null || !ReplicationFailure.isOwnFault(thrown)) {
        throw thrown;
      }
      rows.fail(run, nanos / 1e9, ReplicationFailure.describe(thrown));
      return Double.NaN;
    }
  }

  private void search(Run<P, S> started) {
    int checkpoints = requireNonNullElse(treatment.stopping().checkpoints(), judge.checkpoints());
    while (started.goesOn()) {
      long before = started.iteration();
      long spent = started.context.budget().spent();
      S solution = checkpoints > 0 ? started.search.solution() : started.start;
      timed(started::prepare).ifPresent(gradient -> rows.gradient(before, gradient));
      double estimate = started.search.estimate();
      Termination pause = Termination.afterIterations(started.nextCheckpoint(checkpoints));
      if (timed(() -> started.until(pause)) > before && checkpoints > 0) {
        Score score = judge.checkpoint(solution, started.samples());
        // Before its first iteration, a search has nothing of its own to trace.
        if (before > 0 || !score.equals(Score.NONE)) {
          trace(before, spent, estimate, solution, score);
        }
      }
    }
  }

  private <T> T timed(Supplier<T> work) {
    long begun = System.nanoTime();
    try {
      return work.get();
    } finally {
      nanos += System.nanoTime() - begun;
    }
  }

  private void trace(long iteration, long spent, double estimate, S solution, Score score) {
    rows.trace(iteration, spent, estimate, score);
    if (number < FOLLOWED) {
      judge.follow(solution, iteration, sink);
    }
  }

  private double cost(Run<P, S> ended, Outcome<S> found) {
    if (found.status() == Outcome.Status.INFEASIBLE
        || Finding.Kind.UNPROVEN.isAmong(found.findings())) {
      return Result.INFEASIBLE_COST;
    }
    double rank = orElse(() -> judge.rank(ended, found), Double.NaN);
    return judge.problem().goal().costSign()
        * (Double.isFinite(rank) ? rank : found.score().value());
  }

  /** Writes it as the best of the replications so far. */
  void recommend(double cost) {
    Run<P, S> ended = requireNonNull(run);
    Outcome<S> found = requireNonNull(outcome);
    rows.recommend(
        orElse(() -> judge.recommend(ended, found), found),
        judge.problem().goal().costSign() * cost);
    judge.illustrate(ended, found.answer(), rows.figures());
  }

  /** A model that fails now and then must not undo a replication that has ended well. */
  private static <T> T orElse(Supplier<T> scoring, T none) {
    try {
      return scoring.get();
    } catch (Throwable thrown) {
      if (!ReplicationFailure.isOwnFault(thrown)) {
        throw thrown;
      }
      return none;
    }
  }
}
