package dev.monro.spark.run;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.Evaluator;
import dev.monro.math.Scalars;
import dev.monro.method.Cluster;
import dev.monro.method.ReplicationFailure;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Observations on a cluster's executors, in chunks that are stored as soon as they end. */
final class ClusterEvaluator implements Evaluator {
  private static final double LONGEST_SECONDS = 2;

  private final NodeTasks tasks;
  private final Cluster.Shared<SimulationProblem> problem;
  private final int concurrency;
  private final Semaphore slots;
  private final Deadline deadline;
  private volatile double secondsEach = LONGEST_SECONDS;

  /** An observation that succeeded, by which a node's fault is told from a point's. */
  private volatile @Nullable Probe control;

  /**
   * Some observations.
   *
   * @param doubtful whether their failures may be the node's
   */
  private record Chunk(List<Observation> observations, boolean doubtful, double seconds)
      implements Serializable {}

  ClusterEvaluator(
      NodeTasks tasks,
      Cluster.Shared<SimulationProblem> problem,
      int concurrency,
      Deadline deadline) {
    this.tasks = tasks;
    this.problem = problem;
    this.concurrency = concurrency;
    this.slots = new Semaphore(concurrency);
    this.deadline = deadline;
  }

  @Override
  public void evaluate(List<Request> requests, BiConsumer<Request, Observation> arrived) {
    Map<Request, Observation> doubtful = new LinkedHashMap<>();
    observe(requests, arrived, doubtful::put);
    if (control != null) {
      observe(List.copyOf(doubtful.keySet()), arrived, arrived);
    } else {
      doubtful.forEach(arrived);
    }
  }

  private void observe(
      List<Request> requests,
      BiConsumer<Request, Observation> arrived,
      BiConsumer<Request, Observation> doubted) {
    tasks.run(
        new Iterator<NodeTasks.Errand<Integer, Chunk>>() {
          private int next;

          @Override
          public boolean hasNext() {
            return next < requests.size();
          }

          @Override
          public NodeTasks.Errand<Integer, Chunk> next() {
            // Several chunks a core even out the lengths of their observations.
            long even =
                Scalars.ceilDiv(
                    requests.size(),
                    concurrency == Integer.MAX_VALUE
                        ? tasks.context.defaultParallelism()
                        : 4L * concurrency);
            List<Request> own =
                requests.subList(
                    next,
                    next
                        + (int)
                            Scalars.clamp(
                                LONGEST_SECONDS / secondsEach,
                                1,
                                (double) Math.min(requests.size() - next, even)));
            next += own.size();
            return new NodeTasks.Errand<>(
                tasks.context.parallelize(List.of(0), 1),
                work(problem, own.stream().map(Request::probe).toList(), control),
                chunk -> {
                  secondsEach = chunk.seconds() / own.size();
                  for (int k = 0; k < own.size(); k++) {
                    Observation found = chunk.observations().get(k);
                    control = found.isOk() ? own.get(k).probe() : control;
                    (!found.isOk() && chunk.doubtful() ? doubted : arrived)
                        .accept(own.get(k), found);
                  }
                });
          }
        },
        slots,
        deadline,
        () -> {});
  }

  private static NodeTasks.Work<Integer, Chunk> work(
      Cluster.Shared<SimulationProblem> problem, List<Probe> probes, @Nullable Probe control) {
    return (none, node) -> {
      long begun = System.nanoTime();
      List<Observation> observations = new ArrayList<>();
      boolean doubtful = false;
      for (Probe probe : probes) {
        observations.add(observe(problem.get(), probe));
        if (observations.get(observations.size() - 1).isOk()) {
          node.succeeded();
        } else {
          doubtful |=
              !node.failed(
                  control == null
                      ? null
                      : () ->
                          Optional.of(observe(problem.get(), control))
                              .filter(own -> !own.isOk())
                              .map(Observation::message)
                              .orElse(""));
        }
      }
      return new Chunk(observations, doubtful, (System.nanoTime() - begun) / 1e9);
    };
  }

  private static Observation observe(SimulationProblem problem, Probe probe) {
    try {
      return problem.observe(probe);
    } catch (ReplicationFailure notStarted) {
      return Observation.failed(Observation.Status.CRASH, String.valueOf(notStarted.getMessage()));
    }
  }
}
