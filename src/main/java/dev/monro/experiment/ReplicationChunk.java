package dev.monro.experiment;

import dev.monro.method.BatchExecutor;
import dev.monro.method.FigureSink;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.random.StreamAddress;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.RowBatch;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/**
 * Consecutive replications of one treatment: the work of one task.
 *
 * @param costToBeat that of the treatment's best replication so far. Only one that reaches it can
 *     be recommended, so no other is drawn.
 */
public record ReplicationChunk<P extends Problem, S>(
    Treatment<P, S> treatment, int first, int count, double costToBeat) implements Serializable {
  private static final long MOST_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final int MOST_BYTES = 8 << 20;

  public ReplicationChunk(Treatment<P, S> treatment, int first, int count) {
    this(treatment, first, count, Double.POSITIVE_INFINITY);
  }

  /**
   * Runs the replications. It stops early, between two of them, once it holds enough that should
   * not be lost.
   *
   * @param progress hears how many are done, fractions included
   */
  public RowBatch run(Scorer<P, S> scorer, BatchExecutor executor, DoubleConsumer progress) {
    return run(scorer, executor, UnaryOperator.identity(), progress);
  }

  /** Takes also what may divert a replication's largest tables. */
  public RowBatch run(
      Scorer<P, S> scorer,
      BatchExecutor executor,
      UnaryOperator<RowSink> diverted,
      DoubleConsumer progress) {
    long begun = System.nanoTime();
    RowBatch.Builder builder = new RowBatch.Builder();
    Replication.Outcome<S> best = null;
    double bestCost = Double.POSITIVE_INFINITY;
    int done = 0;
    do {
      int before = done++;
      Replication.Outcome<S> outcome =
          new Replication<>(
                  scorer,
                  treatment,
                  first + before,
                  executor,
                  diverted.apply(builder.rowsOf(first + before)))
              .run(fraction -> progress.accept(before + fraction))
              .orElse(null);
      double cost = outcome == null ? Double.NaN : selectionCost(scorer, outcome);
      if (cost <= costToBeat && cost < bestCost) {
        best = outcome;
        bestCost = cost;
      }
    } while (done < count && System.nanoTime() - begun < MOST_NANOS && builder.size() < MOST_BYTES);
    if (best != null) {
      recommend(scorer, best, bestCost, builder.rowsOf(best.replication()));
    }
    return builder.build(
        treatment.index(), first, done, bestCost, (System.nanoTime() - begun) / 1e9);
  }

  /**
   * Sampled scores differ more by their luck than by their solutions. So all are ranked on the same
   * further samples, and the winner's own score is not flattered.
   */
  private double selectionCost(Scorer<P, S> scorer, Replication.Outcome<S> outcome) {
    if (outcome.search().isInfeasible()) {
      return Result.INFEASIBLE_COST;
    }
    double common =
        outcome.score().error() == 0
            ? Double.NaN
            : orElse(() -> scorer.score(outcome.solution(), treatment.selection()), Score.NONE)
                .value();
    return scorer.problem().goal().costSign()
        * (Double.isFinite(common) ? common : outcome.score().value());
  }

  private void recommend(
      Scorer<P, S> scorer, Replication.Outcome<S> best, double cost, RowSink rows) {
    StreamAddress samples = treatment.scoring(best.replication());
    Score score = best.score();
    Scorer.Comparison start =
        best.comparison() != null
            ? best.comparison()
            : orElse(
                () -> scorer.compare(best.start(), best.solution(), score, samples),
                new Scorer.Comparison(Double.NaN, Interval.NONE));
    rows.add(
        ResultTable.RECOMMENDED,
        score.value(),
        score.error(),
        start.startScore(),
        scorer.problem().goal().costSign() * cost,
        score.low(),
        score.high(),
        start.improvement().mean(),
        start.improvement().low(),
        start.improvement().high());
    FigureSink figures = figures(rows);
    scorer.illustrate(best.solution(), samples, figures);
    best.search().illustrate(figures);
  }

  static FigureSink figures(RowSink rows) {
    Map<List<String>, Integer> lengths = new HashMap<>();
    return (figure, series, label, x, value) ->
        rows.add(
            ResultTable.PROFILE,
            figure,
            series,
            lengths.merge(List.of(figure, series), 1, Integer::sum) - 1,
            label.isEmpty() ? null : label,
            x,
            value);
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
