package dev.monro.spark.run;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.Evaluator;
import dev.monro.math.Scalars;
import dev.monro.method.Cluster;
import dev.monro.method.Threads;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import dev.monro.spark.JavaSerialized;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import org.apache.spark.api.java.JavaSparkContext;

/**
 * Observations on a cluster's executors. Each chunk is a Spark job of one task, so that it is
 * stored as soon as it ends.
 */
final class ClusterEvaluator implements Evaluator {
  private static final double LONGEST_SECONDS = 2;
  private static final long POLL_NANOS = 2_000_000;

  private final JavaSparkContext context;
  private final Cluster.Shared<SimulationProblem> problem;
  private final Deadline deadline;
  private double secondsEach = LONGEST_SECONDS;

  private record Chunk(List<Observation> observations, double seconds) implements Serializable {}

  ClusterEvaluator(
      JavaSparkContext context, Cluster.Shared<SimulationProblem> problem, Deadline deadline) {
    this.context = context;
    this.problem = problem;
    this.deadline = deadline;
  }

  @Override
  public void evaluate(List<Request> requests, BiConsumer<Request, Observation> arrived) {
    List<Probe> probes = requests.stream().map(Request::probe).toList();
    Map<Integer, Future<List<JavaSerialized<Chunk>>>> running = new HashMap<>();
    try {
      for (int next = 0;
          (next < probes.size() || !running.isEmpty()) && deadline.secondsLeft() > 0; ) {
        int cores = context.defaultParallelism();
        // Twice the cores, so that a dynamic cluster sees a reason to grow.
        while (next < probes.size() && running.size() < 2 * cores) {
          int size =
              (int)
                  Scalars.clamp(
                      LONGEST_SECONDS / secondsEach,
                      1,
                      Math.min(probes.size() - next, (int) Scalars.ceilDiv(probes.size(), cores)));
          running.put(next, submit(List.copyOf(probes.subList(next, next + size))));
          next += size;
        }
        if (!running
            .entrySet()
            .removeIf(
                task ->
                    task.getValue().isDone()
                        && deliver(
                            requests.subList(task.getKey(), requests.size()),
                            Threads.await(task.getValue()).get(0).get(),
                            arrived))) {
          LockSupport.parkNanos(POLL_NANOS);
        }
        Threads.stopIfInterrupted();
      }
    } finally {
      if (!context.sc().isStopped()) {
        running.values().forEach(task -> task.cancel(true));
      }
    }
  }

  private boolean deliver(
      List<Request> requests, Chunk chunk, BiConsumer<Request, Observation> arrived) {
    secondsEach = chunk.seconds() / chunk.observations().size();
    for (int k = 0; k < chunk.observations().size(); k++) {
      arrived.accept(requests.get(k), chunk.observations().get(k));
    }
    return true;
  }

  private Future<List<JavaSerialized<Chunk>>> submit(List<Probe> probes) {
    Cluster.Shared<SimulationProblem> shared = problem;
    return context
        .parallelize(List.of(0), 1)
        .map(
            only -> {
              long begun = System.nanoTime();
              List<Observation> observations = probes.stream().map(shared.get()::observe).toList();
              return new JavaSerialized<>(
                  new Chunk(observations, (System.nanoTime() - begun) / 1e9));
            })
        .collectAsync();
  }
}
