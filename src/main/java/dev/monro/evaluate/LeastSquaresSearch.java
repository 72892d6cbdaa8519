package dev.monro.evaluate;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Moments;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.random.StreamAddress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * {@link LeastSquares} at work: on a simulator an epoch adds paths, and on a log one iteration
 * reads them all.
 */
final class LeastSquaresSearch implements Search<ValueFunction> {
  private static final int MOST_LOG_PILOT = 20_000;
  private static final long MOST_BULK_PATHS = 1 << 20;

  private final ValueProblem problem;
  private final RunContext run;
  private final LeastSquares settings;
  private @Nullable NormalEquations equations;
  private @Nullable Moments sums;
  private double[][] weights = new double[0][];
  private long paths;

  LeastSquaresSearch(ValueProblem problem, RunContext run, LeastSquares settings) {
    this.problem = problem;
    this.run = run;
    this.settings = settings;
  }

  @Override
  public void advance() {
    advance(1);
  }

  @Override
  public long advance(long most) {
    long epochs = 1;
    if (problem.model() instanceof PathLog log) {
      read(log);
    } else {
      epochs = simulate(most);
    }
    weights = requireNonNull(equations).solve(requireNonNull(sums));
    return epochs;
  }

  private NormalEquations begin(List<SamplePath> first) {
    equations =
        new NormalEquations(
            settings.approximation().features(problem, first, true),
            problem.discount(),
            settings.target() == LeastSquares.Target.ONE_STEP);
    return equations;
  }

  private void add(Moments more) {
    sums = sums == null ? more : sums.merge(more);
  }

  private void read(PathLog log) {
    NormalEquations gatherer =
        begin(log.sample().subList(0, Math.min(MOST_LOG_PILOT, log.sample().size())));
    run.budget().spend(log.transitions());
    add(log.sum(gatherer::gather, NormalEquations.BLOCK));
  }

  private long simulate(long most) {
    ValueProblem source = problem;
    StreamAddress sequence = run.stream(StreamPurpose.SAMPLES, 0);
    long each = settings.approximation().samples();
    if (equations == null) {
      paths = settings.approximation().firstPaths(problem);
      run.budget().spend(paths * problem.horizon());
      List<SamplePath> first = problem.paths(sequence, 0, paths);
      add(begin(first).gather(first));
    }
    NormalEquations gatherer = requireNonNull(equations);
    long epochs =
        Math.max(
            1,
            Math.min(
                most,
                Math.min(MOST_BULK_PATHS, run.budget().remaining() / problem.horizon()) / each));
    long offset = paths;
    add(
        run.sample(
            new SampleBatch(
                epochs * each,
                NormalEquations.BLOCK,
                problem.horizon(),
                (block, count) ->
                    gatherer.gather(
                        source.paths(sequence, offset + block * NormalEquations.BLOCK, count)))));
    paths += epochs * each;
    return epochs;
  }

  @Override
  public ValueFunction solution() {
    return weights.length == 0
        ? ValueFunction.ZERO
        : OrthonormalFeatures.fit(requireNonNull(equations).features(), weights);
  }

  @Override
  public double estimate() {
    return weights.length == 0 ? Double.NaN : weights[0][0];
  }

  @Override
  public boolean isFinished() {
    return weights.length > 0 && problem.model() instanceof PathLog;
  }
}
