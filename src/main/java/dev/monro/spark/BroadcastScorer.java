package dev.monro.spark;

import dev.monro.experiment.Scorer;
import dev.monro.experiment.Treatment;
import dev.monro.job.Scenario;
import dev.monro.method.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's scorer, prepared and broadcast when its first treatment needs it, and dropped after
 * its last.
 */
final class BroadcastScorer<P extends Problem, S> {
  private final Scenario<P, S> scenario;
  private final JavaSparkContext context;
  private @Nullable Scorer<P, S> scorer;
  private @Nullable Broadcast<JavaSerialized<Scorer<P, S>>> broadcast;
  private long unfinished;

  private BroadcastScorer(Scenario<P, S> scenario, JavaSparkContext context) {
    this.scenario = scenario;
    this.context = context;
  }

  /**
   * Returns what is left to do in a scenario, given the finished replications of each treatment of
   * the plan.
   */
  static <P extends Problem, S> List<PendingReplications<?, ?>> remaining(
      Scenario<P, S> scenario, List<BitSet> finished, JavaSparkContext context) {
    BroadcastScorer<P, S> shared = new BroadcastScorer<>(scenario, context);
    List<PendingReplications<?, ?>> remaining = new ArrayList<>();
    for (Treatment<P, S> treatment : scenario.treatments()) {
      PendingReplications<P, S> pending =
          new PendingReplications<>(shared, treatment, finished.get(treatment.index()));
      shared.unfinished += pending.size();
      if (pending.size() > 0) {
        remaining.add(pending);
      }
    }
    return remaining;
  }

  P problem() {
    return scenario.problem();
  }

  synchronized Scorer<P, S> scorer() {
    if (scorer == null) {
      scorer = scenario.scorer();
    }
    return scorer;
  }

  synchronized Broadcast<JavaSerialized<Scorer<P, S>>> broadcast() {
    if (broadcast == null) {
      broadcast = context.broadcast(new JavaSerialized<>(scorer()));
    }
    return broadcast;
  }

  synchronized void finish(int replications) {
    unfinished -= replications;
    if (unfinished == 0) {
      scorer = null;
      if (broadcast != null) {
        broadcast.unpersist(false);
      }
      broadcast = null;
    }
  }
}
