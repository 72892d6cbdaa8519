package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.SampleBatch;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.ValueRange;
import dev.monro.optimize.Verdict;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Scores parameters: exactly where the model can, and otherwise from fresh samples. */
public final class ParameterScorer implements Scorer<SimulationProblem, double[]> {
  private static final long serialVersionUID = 1;
  private static final long MOST_CHECKED = 100_000;

  private final SimulationProblem problem;
  private final long samples;
  private final long checkpointSamples;
  private final double optimum;
  private @Nullable Double exactStart;

  public ParameterScorer(SimulationProblem problem, ScoringSettings settings) {
    this.problem = problem;
    this.samples = settings.finalSamples();
    // An exact model's final scores cost no samples, so its checkpoints can have them all.
    this.checkpointSamples =
        problem.model() instanceof ExactObjective ? samples : settings.checkpointSamples();
    this.optimum =
        problem.model() instanceof ExactObjective exact
            ? exact.optimum().orElse(Double.NaN)
            : Double.NaN;
  }

  @Override
  public SimulationProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return problem.model() instanceof ExactObjective exact && exact.isQuick() ? 50 : 20;
  }

  @Override
  public Score checkpoint(double[] point, StreamAddress address) {
    return problem.model() instanceof ExactObjective exact && exact.isQuick()
        ? score(point, address)
        : sampled(point, address, checkpointSamples);
  }

  @Override
  public Score score(double[] point, StreamAddress address) {
    return problem.model() instanceof ExactObjective exact
        ? exactly(
            Arrays.equals(point, problem.start()) ? exactStart(exact) : exact.objective(point))
        : sampled(point, address, samples);
  }

  @Override
  public double onCheckpointSamples(double[] point, StreamAddress address) {
    return problem.model() instanceof ExactObjective exact && !exact.isQuick()
        ? checkpoint(point, address).value()
        : Double.NaN;
  }

  /** Leaves out the observations that fail, and says so. */
  private Score sampled(double[] point, StreamAddress address, long count) {
    double[] given = problem.feasible(point);
    Moments moments =
        new SampleBatch(
                count,
                problem.model().blockSize(),
                1,
                (block, size) -> problem.successes(given, address.child(block), size))
            .whole();
    if (moments.count() == 0) {
      throw new ReplicationFailure(
          "every observation failed while scoring: "
              + problem.observe(new Probe(given, Probe.seedAt(address))).message());
    }
    Score score =
        Score.of(
            Interval.of(new Estimate(moments.count(), moments.mean(0), moments.standardError(0))),
            moments.standardError(0),
            Score.gap(moments.mean(0), optimum));
    return moments.count() == count
        ? score
        : score.with(Verdict.describeFailures(count - moments.count(), count));
  }

  private Score exactly(double value) {
    if (!Double.isFinite(value)) {
      throw ReplicationFailure.notFinite("while scoring", value);
    }
    return Score.of(value, 0, Score.gap(value, optimum));
  }

  @Override
  public Score conclude(double[] point, StreamAddress address, RowSink rows) {
    Score score = score(point, address);
    SearchRows.writeParameters(problem, point, rows);
    return score;
  }

  @Override
  public void check(double[] point, StreamAddress address, Set<Integer> binding, RowSink rows) {
    if (!problem.constraints().all().isEmpty()) {
      List<Observation> observed =
          LongStream.range(
                  0,
                  problem.constraints().outputs().isEmpty() ? 0 : Math.min(samples, MOST_CHECKED))
              .mapToObj(k -> problem.observe(new Probe(point, Probe.seedAt(address.child(k)))))
              .toList();
      SearchRows.writeChecks(
          new Verdict(problem, point, observed, List.of(), new ValueRange()), binding, rows);
    }
  }

  @Override
  public Interval exactImprovement(Score score) {
    if (!(problem.model() instanceof ExactObjective exact)) {
      return Interval.NONE;
    }
    return Interval.exactly(problem.goal().costSign() * (exactStart(exact) - score.value()));
  }

  private synchronized double exactStart(ExactObjective exact) {
    if (exactStart == null) {
      exactStart = exact.objective(problem.start());
    }
    return exactStart;
  }

  /** Pairs the samples behind the solution's score with the same ones at the start. */
  @Override
  public Comparison compare(double[] start, double[] point, Score score, StreamAddress address) {
    if (problem.model() instanceof ExactObjective exact) {
      return new Comparison(exactStart(exact), exactImprovement(score));
    }
    if (!problem.hasComparableStart()) {
      return new Comparison(Double.NaN, Interval.NONE);
    }
    if (!score.remark().isEmpty()) {
      return new Comparison(score(problem.start(), address).value(), Interval.NONE);
    }
    Moments pairs =
        new SampleBatch(
                samples,
                problem.model().blockSize(),
                1,
                (block, count) -> {
                  double[] before =
                      problem.model().observe(problem.start(), address.child(block), count);
                  double[] after = problem.model().observe(point, address.child(block), count);
                  return Moments.of(
                      count,
                      before,
                      Vectors.of(count, k -> problem.goal().costSign() * (before[k] - after[k])));
                })
            .whole();
    return new Comparison(
        pairs.mean(0),
        Interval.of(new Estimate(pairs.count(), pairs.mean(1), pairs.standardError(1))));
  }

  /** Returns about how many observations the scoring of one replication takes, at most. */
  public long observations(long checkpoints) {
    return problem.model() instanceof ExactObjective
        ? 0
        : checkpoints * checkpointSamples
            + (problem.constraints().outputs().isEmpty() ? 4 : 5) * samples;
  }

  @Override
  public void illustrate(double[] point, StreamAddress address, FigureSink figures) {
    problem.illustration().illustrate(point, address, figures);
  }
}
