package dev.monro.experiment;

import dev.monro.method.Problem;
import dev.monro.method.Purpose;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Workers;
import dev.monro.random.StreamAddress;
import dev.monro.result.Parcel;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleConsumer;
import java.util.function.Supplier;

/**
 * Consecutive replications of one cell: the work of one task.
 *
 * @param costToBeat that of the cell's best replication so far. Only one that reaches it can be
 *     recommended, so no other is scored again and drawn.
 */
public record Chunk<P extends Problem, S>(Cell<P, S> cell, int first, int count, double costToBeat)
    implements Serializable {
  private static final long MOST_NANOS = TimeUnit.SECONDS.toNanos(20);
  private static final int MOST_BYTES = 8 << 20;

  public Chunk(Cell<P, S> cell, int first, int count) {
    this(cell, first, count, Double.POSITIVE_INFINITY);
  }

  /**
   * Runs the replications. It stops early, between two of them, once it holds enough that should
   * not be lost.
   *
   * @param progress hears how many are done, fractions included
   */
  public Parcel run(Study<P, S> study, Workers workers, DoubleConsumer progress) {
    long begun = System.nanoTime();
    Parcel.Packer packer = new Parcel.Packer();
    Replication.Outcome<S> best = null;
    int done = 0;
    do {
      int before = done++;
      Replication.Outcome<S> outcome =
          new Replication<>(study, cell, first + before, workers, packer.rowsOf(first + before))
              .run(fraction -> progress.accept(before + fraction))
              .orElse(null);
      if (outcome != null
          && (best == null ? outcome.cost() <= costToBeat : outcome.cost() < best.cost())) {
        best = outcome;
      }
    } while (done < count && System.nanoTime() - begun < MOST_NANOS && packer.size() < MOST_BYTES);
    if (best != null) {
      recommend(study, best, packer.rowsOf(best.replication()));
    }
    return packer.seal(
        cell.index(),
        first,
        done,
        best == null ? Double.POSITIVE_INFINITY : best.cost(),
        (System.nanoTime() - begun) / 1e9);
  }

  private void recommend(Study<P, S> study, Replication.Outcome<S> best, RowSink rows) {
    // The best of many noisy scores flatters its solution, so it is scored again on samples that
    // played no part in the choice.
    StreamAddress fresh = Purpose.SCORING.within(cell.streams(best.replication())).child(1);
    Score score =
        best.score().error() == 0
            ? best.score()
            : orNone(() -> study.score(best.solution(), fresh));
    rows.add(
        ResultTable.RECOMMENDED,
        score.value(),
        score.error(),
        orNone(() -> study.score(best.start(), fresh)).value());
    Map<List<String>, Integer> lengths = new HashMap<>();
    study.illustrate(
        best.solution(),
        fresh,
        (figure, series, label, x, value) ->
            rows.add(
                ResultTable.PROFILE,
                figure,
                series,
                lengths.merge(List.of(figure, series), 1, Integer::sum) - 1,
                label.isEmpty() ? null : label,
                x,
                value));
  }

  /** A model that fails now and then must not undo a replication that has ended well. */
  private static Score orNone(Supplier<Score> scoring) {
    try {
      return scoring.get();
    } catch (Throwable thrown) {
      if (!ReplicationFailure.isOwnFault(thrown)) {
        throw thrown;
      }
      return Score.NONE;
    }
  }
}
