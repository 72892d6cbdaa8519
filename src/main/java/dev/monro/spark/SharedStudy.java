package dev.monro.spark;

import dev.monro.experiment.Cell;
import dev.monro.experiment.Study;
import dev.monro.job.Scenario;
import dev.monro.method.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.jspecify.annotations.Nullable;

/**
 * A scenario's study, prepared and broadcast when its first cell needs it, and dropped after its
 * last.
 */
final class SharedStudy<P extends Problem, S> {
  private final Scenario<P, S> scenario;
  private final JavaSparkContext context;
  private @Nullable Study<P, S> study;
  private @Nullable Broadcast<Study<P, S>> broadcast;
  private long unfinished;

  private SharedStudy(Scenario<P, S> scenario, JavaSparkContext context) {
    this.scenario = scenario;
    this.context = context;
  }

  /**
   * Returns what is left to do in a scenario, given the finished replications of each cell of the
   * plan.
   */
  static <P extends Problem, S> List<Backlog<?, ?>> backlogs(
      Scenario<P, S> scenario, List<BitSet> finished, JavaSparkContext context) {
    SharedStudy<P, S> shared = new SharedStudy<>(scenario, context);
    List<Backlog<?, ?>> backlogs = new ArrayList<>();
    for (Cell<P, S> cell : scenario.cells()) {
      Backlog<P, S> backlog = new Backlog<>(shared, cell, finished.get(cell.index()));
      shared.unfinished += backlog.size();
      if (backlog.size() > 0) {
        backlogs.add(backlog);
      }
    }
    return backlogs;
  }

  P problem() {
    return scenario.problem();
  }

  Study<P, S> study() {
    if (study == null) {
      study = scenario.study();
    }
    return study;
  }

  Broadcast<Study<P, S>> broadcast() {
    if (broadcast == null) {
      broadcast = context.broadcast(study());
    }
    return broadcast;
  }

  void finish(int replications) {
    unfinished -= replications;
    if (unfinished == 0) {
      study = null;
      if (broadcast != null) {
        broadcast.unpersist(false);
      }
      broadcast = null;
    }
  }
}
