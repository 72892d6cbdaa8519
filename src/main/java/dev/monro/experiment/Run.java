package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Budget;
import dev.monro.method.Cluster;
import dev.monro.method.Finding;
import dev.monro.method.GradientEstimate;
import dev.monro.method.Problem;
import dev.monro.method.Resample;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.method.Search;
import dev.monro.method.Threads;
import dev.monro.random.StreamAddress;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** One replication's search, and the loop that advances it. */
public class Run<P extends Problem, S> {
  final Treatment<P, S> treatment;
  final int replication;
  final RunContext context;
  final Search<S> search;

  /** The solution before the first iteration. */
  final S start;

  final Termination end;
  final Host host;
  private long iteration;
  private boolean exhausted;

  Run(Treatment<P, S> treatment, int replication, Host host, RunContext context, Search<S> search) {
    this.treatment = treatment;
    this.replication = replication;
    this.host = host;
    this.context = context;
    this.search = search;
    this.start = search.solution();
    this.end =
        Termination.afterIterations(treatment.iterationLimit()).or(Termination.at(host.deadline()));
  }

  /** Starts a method on a problem, with its samples on a cluster. */
  static <P extends Problem, S> Run<P, S> of(
      P problem, Treatment<P, S> treatment, int replication, Host host, Cluster samples) {
    RunContext context = treatment.newRun(replication, samples);
    return new Run<>(
        treatment, replication, host, context, treatment.method().start(problem, context));
  }

  long iteration() {
    return iteration;
  }

  boolean goesOn() {
    return !exhausted && !search.isFinished() && end.allows(iteration) > 0;
  }

  /** Advances the search to its end, and returns its solution. */
  public S finish() {
    until(end);
    return search.solution();
  }

  /**
   * Advances the search until it ends, or a termination stops it sooner, and returns the iteration.
   */
  long until(Termination pause) {
    Termination stop = end.or(pause);
    while (goesOn() && pause.allows(iteration) > 0) {
      Threads.stopIfInterrupted();
      attempt(() -> iteration += step(stop.allows(iteration)));
      stepped();
    }
    return iteration;
  }

  /** Does some work of the search, and returns whether the budget paid for it. */
  boolean attempt(Runnable work) {
    try {
      work.run();
    } catch (Budget.Exhausted spent) {
      // The search still holds its last whole iteration.
      exhausted = true;
    }
    return !exhausted;
  }

  long step(long most) {
    return search.advance(most);
  }

  void stepped() {
    // An exact solver's limit on iterations says nothing of how many it needs.
    host.advance(treatment.effort().isDeterministic() ? 0 : context.progress(iteration));
  }

  /** Has the search sample at a checkpoint, and returns the gradient there if it found one. */
  Optional<GradientEstimate> prepare() {
    return attempt(search::prepare) ? search.gradient() : Optional.empty();
  }

  /**
   * Returns the next of 1, 2, 5, 10, 20 ... while they are less than a stride, and then of the
   * strides.
   */
  long nextCheckpoint(int checkpoints) {
    long stride =
        Math.max(1, Scalars.ceilDiv(treatment.plannedIterations(), Math.max(1, checkpoints)));
    for (long decade = 1; decade < stride; decade *= 10) {
      for (long early : new long[] {decade, 2 * decade, 5 * decade}) {
        if (early > iteration && early < stride) {
          return early;
        }
      }
    }
    return (iteration / stride + 1) * stride;
  }

  /** Returns what the user should know about where the search stopped. */
  List<Finding> findings() {
    return iteration == 0 && isCutShort()
        ? Finding.warnings(
            "The budget does not pay for one iteration, so this is the start. Raise budget, or"
                + " lower samples.")
        : search.findings();
  }

  /** Returns whether the search ended without reaching what it promises. */
  boolean fellShort() {
    return search.fellShort() || (treatment.effort().isDeterministic() && isCutShort());
  }

  private boolean isCutShort() {
    return treatment.iterationLimit() > 0 && !search.isFinished();
  }

  /** Returns the samples behind this replication's scores. */
  StreamAddress samples() {
    return treatment.scoring(replication);
  }

  /** Runs the method again on other data, as pieces of work that Spark can place. */
  List<double[]> resample(int count, Resample<P, S> resample) {
    Treatment<P, S> own = treatment;
    int streams = replication;
    return host
        .cluster()
        .sample(
            IntStream.range(0, count)
                .mapToObj(
                    number ->
                        new SampleBatch(
                            1,
                            1,
                            1,
                            (block, one) ->
                                Moments.single(
                                    resample.run(
                                        number,
                                        problem ->
                                            of(problem, own, streams, Host.LOCAL, Cluster.LOCAL)
                                                .finish()))))
                .toList())
        .stream()
        .map(found -> Vectors.of(found.dimension(), found::mean))
        .toList();
  }
}
