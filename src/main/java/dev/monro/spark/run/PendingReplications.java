package dev.monro.spark.run;

import dev.monro.experiment.ReplicationChunk;
import dev.monro.experiment.Treatment;
import dev.monro.job.Scenario;
import dev.monro.method.Problem;
import dev.monro.result.RowBatch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;

/** The replications of one treatment that have not been handed out. */
final class PendingReplications<P extends Problem, S> {
  private final BroadcastJudge<P, S> shared;
  private final Treatment<P, S> treatment;
  private final BitSet waiting = new BitSet();
  private int size;
  private double secondsEach = Double.NaN;
  private double bestCost = Double.POSITIVE_INFINITY;

  PendingReplications(BroadcastJudge<P, S> shared, Treatment<P, S> treatment, BitSet finished) {
    this.shared = shared;
    this.treatment = treatment;
    waiting.set(0, treatment.replications());
    waiting.andNot(finished);
    size = waiting.cardinality();
  }

  /**
   * Returns what is left to do in a scenario, given the finished replications of each treatment of
   * the plan.
   */
  static <P extends Problem, S> List<PendingReplications<?, ?>> remaining(
      Scenario<P, S> scenario, List<BitSet> finished, JavaSparkContext context) {
    BroadcastJudge<P, S> shared = new BroadcastJudge<>(scenario, context);
    List<PendingReplications<?, ?>> remaining = new ArrayList<>();
    for (Treatment<P, S> treatment : scenario.treatments()) {
      PendingReplications<P, S> pending =
          new PendingReplications<>(shared, treatment, finished.get(treatment.index()));
      shared.expect(pending.size());
      if (pending.size() > 0) {
        remaining.add(pending);
      }
    }
    return remaining;
  }

  BroadcastJudge<P, S> shared() {
    return shared;
  }

  Treatment<P, S> treatment() {
    return treatment;
  }

  int size() {
    return size;
  }

  /** Returns how long the latest replications took each; NaN before the first. */
  double secondsEach() {
    return secondsEach;
  }

  /** Hands out the next replications, as many in a row as there are up to {@code most}. */
  ReplicationChunk<P, S> take(int most) {
    int first = waiting.nextSetBit(0);
    int count = Math.min(most, waiting.nextClearBit(first) - first);
    waiting.clear(first, first + count);
    size -= count;
    return new ReplicationChunk<>(treatment, first, count, bestCost);
  }

  /** Notes a chunk's result, and takes back whatever it left undone. */
  void complete(ReplicationChunk<P, S> chunk, RowBatch rowBatch) {
    waiting.set(chunk.first() + rowBatch.count(), chunk.first() + chunk.count());
    size += chunk.count() - rowBatch.count();
    secondsEach = rowBatch.seconds() / rowBatch.count();
    bestCost = Math.min(bestCost, rowBatch.bestCost());
    shared.finish(rowBatch.count());
  }

  boolean isBudgeted() {
    return treatment.allowance() != null;
  }

  boolean spreadsItself() {
    return treatment.method().spreadsItself(shared.problem());
  }
}
