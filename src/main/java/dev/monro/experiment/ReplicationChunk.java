package dev.monro.experiment;

import dev.monro.method.Problem;
import dev.monro.result.RowBatch;
import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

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
   * @param hosts gives the host of the next replication, given how many are done
   */
  public RowBatch run(Judge<P, S> judge, IntFunction<Host> hosts) {
    long begun = System.nanoTime();
    RowBatch.Builder builder = new RowBatch.Builder();
    Replication<P, S> best = null;
    double bestCost = Double.POSITIVE_INFINITY;
    int done = 0;
    do {
      Host host = hosts.apply(done);
      int number = first + done++;
      Replication<P, S> replication =
          new Replication<>(judge, treatment, number, host.divert(builder.rowsOf(number)));
      double cost = replication.run(host);
      if (cost <= costToBeat && cost < bestCost) {
        best = replication;
        bestCost = cost;
      }
    } while (done < count && System.nanoTime() - begun < MOST_NANOS && builder.size() < MOST_BYTES);
    if (best != null) {
      best.recommend(bestCost);
    }
    return builder.build(
        treatment.index(), first, done, bestCost, (System.nanoTime() - begun) / 1e9);
  }
}
