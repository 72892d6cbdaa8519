package dev.monro.optimize;

import dev.monro.math.Moments;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import java.util.List;
import java.util.stream.IntStream;

/** Observes through the run's batches, which return only means: quick, but nothing is stored. */
public final class BatchObserver implements Observer {
  private final SimulationProblem problem;
  private final RunContext run;
  private final FailureStreak streak = new FailureStreak();
  private long failures;

  public BatchObserver(SimulationProblem problem, RunContext run) {
    this.problem = problem;
    this.run = run;
  }

  @Override
  public List<Reading> observe(List<Probe> probes, long replicates, Purpose purpose) {
    // Stripped of its earlier readings and its candidates, since each batch carries it.
    SimulationProblem bare = problem.withEarlier(List.of()).among(null);
    int blockSize = problem.model().blockSize();
    List<Moments> found =
        run.sample(
            probes.stream()
                .map(
                    probe ->
                        new SampleBatch(
                            replicates,
                            blockSize,
                            problem.model().transitions(),
                            (block, count) -> bare.successes(probe.replicate(block), count)))
                .toList());
    found.forEach(moments -> streak.add(moments.count() > 0));
    failures += found.stream().mapToLong(moments -> replicates - moments.count()).sum();
    streak.check(
        () -> {
          // A mean does not carry the cause, so the last is observed again.
          run.budget().spend(problem.model().transitions());
          return problem.observe(probes.get(probes.size() - 1)).message();
        });
    return IntStream.range(0, probes.size())
        .mapToObj(k -> Reading.of(probes.get(k), found.get(k)))
        .toList();
  }

  public long failures() {
    return failures;
  }
}
