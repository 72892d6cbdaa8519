package dev.monro.spark.run;

import dev.monro.experiment.Treatment;
import dev.monro.job.JobSettings;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.SampleBatch;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Chooses what to spread, from the work and the cores. */
final class ParallelismChooser {
  /** What one Spark job adds to an iteration. */
  static final double OVERHEAD_SECONDS = 0.1;

  private static final long PROBE_NANOS = 1_000_000_000;

  private final JobSettings.@Nullable Parallelism wanted;
  private final int cores;
  private final long replications;
  private final Map<String, Set<String>> reasons = new LinkedHashMap<>();

  /** Returns the replications that run on the driver, under true, and the others; and says why. */
  static Map<Boolean, List<PendingReplications<?, ?>>> place(
      List<PendingReplications<?, ?>> remaining,
      JobSettings.@Nullable Parallelism wanted,
      int cores,
      ProgressListener progress) {
    Predicate<PendingReplications<?, ?>> bound =
        pending -> pending.isBudgeted() || pending.spreadsItself();
    ParallelismChooser chooser =
        new ParallelismChooser(wanted, cores, remaining.stream().filter(bound.negate()).toList());
    Map<Boolean, List<PendingReplications<?, ?>>> places =
        remaining.stream()
            .sorted(Comparator.comparing(PendingReplications::spreadsItself))
            .collect(Collectors.partitioningBy(bound.or(chooser::spreadsSamples)));
    chooser.explanation().forEach(progress::explain);
    return places;
  }

  private ParallelismChooser(
      JobSettings.@Nullable Parallelism wanted,
      int cores,
      List<PendingReplications<?, ?>> remaining) {
    this.wanted = wanted;
    this.cores = cores;
    this.replications =
        remaining.stream()
            .filter(pending -> !pending.treatment().effort().isDeterministic())
            .mapToLong(PendingReplications::size)
            .sum();
  }

  private boolean spreadsSamples(PendingReplications<?, ?> pending) {
    long blocks = pending.treatment().effort().blocks();
    if (blocks > 0 && pending.shared().problem().staysOnDriver()) {
      return choose(true, "the input lies with the executors", pending);
    }
    if (wanted == JobSettings.Parallelism.REPLICATIONS) {
      return choose(false, "as the job asks", pending);
    }
    if (pending.shared().problem().isFittedToData()) {
      return (wanted != null || pending.treatment().replications() < cores)
          ? choose(true, "the parts of the data that are held out", pending)
          : choose(false, "there are enough to fill " + Wording.count(cores, "core"), pending);
    }
    if (wanted == JobSettings.Parallelism.SAMPLES && blocks > 0) {
      return choose(true, "as the job asks", pending);
    }
    if (replications >= cores && wanted == null) {
      return choose(false, "there are enough to fill " + Wording.count(cores, "core"), pending);
    }
    if (blocks <= 1) {
      return choose(false, "an iteration cannot be split", pending);
    }
    double saved = 1 - (double) replications / (double) Math.min(cores, pending.size() * blocks);
    double breakEven = saved > 0 ? OVERHEAD_SECONDS / saved : Double.POSITIVE_INFINITY;
    return secondsPerIteration(pending, breakEven) > breakEven
        ? choose(true, "cores would stand idle, and an iteration is long enough to share", pending)
        : choose(false, "an iteration is too short to pay for a Spark job", pending);
  }

  private boolean choose(boolean samples, String reason, PendingReplications<?, ?> pending) {
    reasons
        .computeIfAbsent(
            (samples ? "samples" : "replications") + " (" + reason + ")",
            key -> new LinkedHashSet<>())
        .add(pending.treatment().label());
    return samples;
  }

  /** Returns a line for each choice that was made. */
  private List<String> explanation() {
    return reasons.entrySet().stream()
        .map(
            entry ->
                "Spreading "
                    + entry.getKey()
                    + (reasons.size() > 1 ? " for " + Wording.some(entry.getValue(), 5) : "")
                    + ".")
        .toList();
  }

  /**
   * Times one part of the first batch, again and again while the JIT warms up, and scales it to an
   * iteration.
   */
  private static <P extends Problem, S> double secondsPerIteration(
      PendingReplications<P, S> pending, double enough) {
    Treatment<P, S> treatment = pending.treatment();
    List<SampleBatch> first = new ArrayList<>();
    try {
      treatment
          .method()
          .start(
              pending.shared().problem(),
              treatment.newRun(
                  0,
                  batches -> {
                    first.addAll(batches);
                    throw new ReplicationFailure("only the first batch is wanted");
                  }))
          .advance();
    } catch (RuntimeException expected) {
      // Whatever else went wrong will be recorded by the replication itself.
    }
    if (first.isEmpty() || treatment.plannedIterations() == 0) {
      return 0;
    }
    SampleBatch batch = first.get(0);
    double partsPerIteration =
        treatment.effort().perIteration()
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
