package dev.monro.spark;

import dev.monro.experiment.Cell;
import dev.monro.job.JobSettings;
import dev.monro.method.Batch;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.settings.Words;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses what to spread, from the work and the cores. */
final class Level {
  /** What one Spark job with an aggregation adds to an iteration. */
  static final double OVERHEAD_SECONDS = 0.1;

  private static final long PROBE_NANOS = 1_000_000_000;

  private final JobSettings.@Nullable Parallelism wanted;
  private final int cores;
  private final long replications;
  private final Map<String, Set<String>> reasons = new LinkedHashMap<>();

  Level(JobSettings.@Nullable Parallelism wanted, int cores, List<Backlog<?, ?>> backlogs) {
    this.wanted = wanted;
    this.cores = cores;
    this.replications =
        backlogs.stream()
            .filter(backlog -> !backlog.cell().effort().isDeterministic())
            .mapToLong(Backlog::size)
            .sum();
  }

  boolean spreadsSamples(Backlog<?, ?> backlog) {
    long blocks = backlog.cell().effort().blocks();
    if (blocks > 0 && backlog.shared().problem().staysOnDriver()) {
      return because(true, "the input is too large to give to one task", backlog);
    }
    if (wanted == JobSettings.Parallelism.REPLICATIONS) {
      return because(false, "as the job asks", backlog);
    }
    if (wanted == JobSettings.Parallelism.SAMPLES && blocks > 0) {
      return because(true, "as the job asks", backlog);
    }
    if (replications >= cores && wanted == null) {
      return because(false, "there are enough to fill " + Words.count(cores, "core"), backlog);
    }
    if (blocks <= 1) {
      return because(false, "an iteration cannot be split", backlog);
    }
    double saved = 1 - (double) replications / (double) Math.min(cores, backlog.size() * blocks);
    double breakEven = saved > 0 ? OVERHEAD_SECONDS / saved : Double.POSITIVE_INFINITY;
    return secondsPerIteration(backlog, breakEven) > breakEven
        ? because(true, "cores would stand idle, and an iteration is long enough to share", backlog)
        : because(false, "an iteration is too short to pay for a Spark job", backlog);
  }

  private boolean because(boolean samples, String reason, Backlog<?, ?> backlog) {
    reasons
        .computeIfAbsent(
            (samples ? "samples" : "replications") + " (" + reason + ")",
            key -> new LinkedHashSet<>())
        .add(backlog.cell().label());
    return samples;
  }

  /** Returns a line for each choice that was made. */
  List<String> explanation() {
    return reasons.entrySet().stream()
        .map(
            entry ->
                "Spreading "
                    + entry.getKey()
                    + (reasons.size() > 1 ? " for " + Words.some(entry.getValue(), 5) : "")
                    + ".")
        .toList();
  }

  /**
   * Times one part of the first batch, again and again while the JIT warms up, and scales it to an
   * iteration.
   */
  private static <P extends Problem, S> double secondsPerIteration(
      Backlog<P, S> backlog, double enough) {
    Cell<P, S> cell = backlog.cell();
    List<Batch> first = new ArrayList<>();
    try {
      cell.method()
          .start(
              backlog.shared().problem(),
              cell.newRun(
                  0,
                  batches -> {
                    first.addAll(batches);
                    throw new ReplicationFailure("only the first batch is wanted");
                  }))
          .advance();
    } catch (RuntimeException expected) {
      // Whatever else went wrong will be recorded by the replication itself.
    }
    if (first.isEmpty() || cell.plannedIterations() == 0) {
      return 0;
    }
    Batch batch = first.get(0);
    double partsPerIteration =
        cell.effort().perIteration()
            * batch.parts()
            / ((double) batch.samples() * batch.transitions());
    double seconds = Double.POSITIVE_INFINITY;
    for (long begun = System.nanoTime();
        seconds > enough && System.nanoTime() - begun < PROBE_NANOS; ) {
      long before = System.nanoTime();
      try {
        batch.part(0);
      } catch (RuntimeException alsoRecordedLater) {
        return 0;
      }
      seconds = Math.min(seconds, (System.nanoTime() - before) / 1e9 * partsPerIteration);
    }
    return seconds;
  }
}
