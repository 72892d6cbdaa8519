package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.SampleBatch;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.ValueRange;
import dev.monro.optimize.Verdict;
import dev.monro.optimize.gradient.PathwiseMoments;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import dev.monro.settings.Wording;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Scores parameters: exactly where the model can, and otherwise from fresh samples. */
public final class ParameterJudge implements Judge<SimulationProblem, double[]> {
  private static final long serialVersionUID = 1;
  private static final long MOST_CHECKED = 100_000;

  private final SimulationProblem problem;
  private final long samples;
  private final long checkpointSamples;
  private final double optimum;
  private @Nullable Double exactStart;

  public ParameterJudge(SimulationProblem problem, ScoringSettings settings) {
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

  /** Leaves out the observations that fail, and says so. */
  private Score sampled(double[] point, StreamAddress address, long count) {
    double[] given = problem.feasible(point);
    Moments moments =
        new SampleBatch(
                count,
                problem.model().blockSize(),
                1,
                (block, size) ->
                    problem.model() instanceof PathwiseMoments quick
                        ? quick.values(given, address.child(block), size)
                        : problem.successes(given, address.child(block), size))
            .whole();
    if (moments.count() == 0) {
      throw new ReplicationFailure(
          "every observation failed while scoring: "
              + problem.observe(new Probe(given, Probe.seedAt(address))).message());
    }
    return Score.of(
            new Estimate(moments.count(), moments.mean(0), moments.standardError(0)),
            Score.gap(moments.mean(0), optimum))
        .and(failures(count - moments.count(), count));
  }

  /** Returns the warning for a score that leaves out some observations, if it does. */
  static List<Finding> failures(long failed, long all) {
    return failed == 0
        ? List.of()
        : List.of(
            Finding.Kind.FAILURE.saying(
                failed
                    + " of "
                    + Wording.count(all, "observation")
                    + " failed at the answer. Its score leaves them out, and is biased if failures"
                    + " are the bad cases."));
  }

  private Score exactly(double value) {
    if (!Double.isFinite(value)) {
      throw ReplicationFailure.notFinite("while scoring", value);
    }
    return Score.of(value, 0, Score.gap(value, optimum));
  }

  @Override
  public Outcome<double[]> judge(
      Run<SimulationProblem, double[]> run, double[] point, RowSink rows) {
    Outcome<double[]> outcome = Outcome.of(run, point, score(point, run.samples()));
    ParameterRows.write(problem, point, run.search, rows);
    if (!problem.constraints().all().isEmpty()) {
      List<Observation> observed =
          LongStream.range(
                  0,
                  problem.constraints().outputs().isEmpty() ? 0 : Math.min(samples, MOST_CHECKED))
              .mapToObj(
                  k -> problem.observe(new Probe(point, Probe.seedAt(run.samples().child(k)))))
              .toList();
      Verdict verdict = new Verdict(problem, point, observed, List.of(), new ValueRange());
      outcome = outcome.checked(verdict.outputs(), verdict.constraints());
    }
    if (!(problem.model() instanceof ExactObjective exact)) {
      return outcome;
    }
    return outcome
        .compared(
            exactStart(exact),
            Interval.exactly(
                problem.goal().costSign() * (exactStart(exact) - outcome.score().value())))
        .asCheckpoint(exact.isQuick() ? Double.NaN : checkpoint(point, run.samples()).value());
  }

  private synchronized double exactStart(ExactObjective exact) {
    if (exactStart == null) {
      exactStart = exact.objective(problem.start());
    }
    return exactStart;
  }

  /** Pairs the samples behind the solution's score with the same ones at the start. */
  @Override
  public Outcome<double[]> recommend(Run<SimulationProblem, double[]> run, Outcome<double[]> best) {
    if (problem.model() instanceof ExactObjective || !problem.hasComparableStart()) {
      return best;
    }
    StreamAddress address = run.samples();
    if (Finding.Kind.FAILURE.isAmong(best.score().findings())) {
      return best.compared(score(problem.start(), address).value(), Interval.NONE);
    }
    double[] point = best.answer();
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
    return best.compared(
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
  public void illustrate(Run<SimulationProblem, double[]> run, double[] point, FigureSink figures) {
    problem.illustration().illustrate(point, run.samples(), figures);
    run.search.illustrate(figures);
  }
}
