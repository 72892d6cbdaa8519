package dev.monro.spark.run;

import dev.monro.experiment.Judge;
import dev.monro.job.Scenario;
import dev.monro.method.Cluster;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.spark.JavaSerialized;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's judge, prepared and broadcast when its first treatment needs it, and dropped after
 * its last.
 */
final class BroadcastJudge<P extends Problem, S> {
  private final Scenario<P, S> scenario;
  private final JavaSparkContext context;
  private @Nullable Judge<P, S> judge;
  private @Nullable Broadcast<JavaSerialized<Judge<P, S>>> broadcast;
  private long unfinished;

  BroadcastJudge(Scenario<P, S> scenario, JavaSparkContext context) {
    this.scenario = scenario;
    this.context = context;
  }

  P problem() {
    return scenario.problem();
  }

  synchronized Judge<P, S> judge() {
    if (judge == null) {
      judge = scenario.judge();
    }
    return judge;
  }

  synchronized Broadcast<JavaSerialized<Judge<P, S>>> broadcast() {
    if (broadcast == null) {
      broadcast = context.broadcast(new JavaSerialized<>(judge()));
    }
    return broadcast;
  }

  /** Returns what gives a task the scenario's problem, which must be a simulation. */
  Cluster.Shared<SimulationProblem> simulation() {
    Broadcast<JavaSerialized<Judge<P, S>>> shared = broadcast();
    return () -> (SimulationProblem) shared.value().get().problem();
  }

  synchronized void expect(int replications) {
    unfinished += replications;
  }

  synchronized void finish(int replications) {
    unfinished -= replications;
    if (unfinished == 0) {
      judge = null;
      if (broadcast != null) {
        broadcast.unpersist(false);
      }
      broadcast = null;
    }
  }
}
