package dev.monro.evaluate;

import dev.monro.math.Vectors;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Algorithms 1 and 2 of Zhou, Fu and Ryzhov, "Policy Evaluation with Stochastic Gradient Estimation
 * Techniques". An epoch stores new paths and then, from the last time to the first, moves the
 * weights by a mean of (estimate - fitted value) x features. The paper gives no steps: ours decay
 * as 1 / n, and are cut where they would overshoot.
 */
final class StochasticGradientFitter implements Search<ValueFunction> {
  private final ValueProblem problem;
  private final RunContext run;
  private final FitterSettings settings;
  private final boolean replays;
  private final ValueEstimator.Factory factory;
  private final List<List<Visit>> stored = new ArrayList<>();
  private List<OrthonormalFeatures> features = List.of();
  private List<ValueEstimator> estimators = List.of();
  private double[][] weights = new double[0][];
  private long paths;
  private long epoch;

  /** With {@code replays} it fits at stored states chosen at random; without, at the new ones. */
  StochasticGradientFitter(
      ValueProblem problem,
      RunContext run,
      FitterSettings settings,
      boolean replays,
      ValueEstimator.Factory factory) {
    this.problem = problem;
    this.run = run;
    this.settings = settings;
    this.replays = replays;
    this.factory = factory;
  }

  @Override
  public void advance() {
    long count =
        (epoch == 0 ? settings.approximation().firstPaths(problem) : 0L)
            + settings.approximation().samples();
    run.budget().spend(count * problem.horizon());
    StreamAddress sequence = run.stream(StreamPurpose.SAMPLES, 0);
    List<SamplePath> fresh = problem.paths(sequence, paths, count);
    paths += count;
    if (epoch == 0) {
      begin(fresh);
    }
    List<List<Visit>> visits =
        Stream.<List<Visit>>generate(ArrayList::new).limit(problem.horizon()).toList();
    for (SamplePath path : fresh) {
      double[] returns = path.returns(problem.discount());
      for (int time = path.first(); time < problem.horizon() && path.covers(time); time++) {
        visits.get(time).add(Visit.of(path, returns, time, features, problem.discount()));
      }
    }
    for (int time = 0; time < problem.horizon(); time++) {
      estimators.get(time).add(visits.get(time), epoch);
      if (replays) {
        stored.get(time).addAll(visits.get(time));
      }
    }
    RandomStream random = run.stream(StreamPurpose.PERTURBATIONS, epoch).open();
    for (int time = problem.horizon() - 1; time >= 0; time--) {
      List<Visit> own = stored.get(time);
      fit(
          time,
          own.isEmpty()
              ? visits.get(time)
              : Stream.generate(() -> own.get(random.nextInt(own.size())))
                  .limit(settings.points())
                  .toList());
    }
    epoch++;
  }

  private void begin(List<SamplePath> first) {
    features = settings.approximation().features(problem, first, !settings.isPublished());
    estimators =
        IntStream.range(0, problem.horizon())
            .mapToObj(time -> factory.of(time, first, features))
            .toList();
    weights =
        IntStream.rangeClosed(0, problem.horizon())
            .mapToObj(time -> new double[time < problem.horizon() ? features.get(time).count() : 0])
            .toArray(double[][]::new);
    features.forEach(own -> stored.add(new ArrayList<>()));
    run.record("step-scale", settings.stepScale());
  }

  private void fit(int time, List<Visit> points) {
    double[] now = weights[time];
    double[] gradient = new double[now.length];
    double curvature = 0;
    int used = 0;
    for (Visit visit : points) {
      double error =
          estimators.get(time).at(visit, now, weights[time + 1])
              - Vectors.dot(now, visit.features());
      if (Double.isNaN(error)) {
        continue;
      }
      Vectors.add(gradient, error, visit.features());
      curvature += Vectors.dot(visit.features(), visit.features());
      used++;
    }
    if (used > 0) {
      weights[time] =
          Vectors.along(
              now,
              Math.min(
                  settings.stepScale() / ((double) epoch + settings.stepScale()) / used,
                  1 / curvature),
              gradient);
    }
    if (!Vectors.allFinite(weights[time])) {
      throw new ReplicationFailure(
          "the fit of time "
              + time
              + " overflowed in epoch "
              + epoch
              + ". Lower the degree, or use type = least-squares.");
    }
  }

  @Override
  public ValueFunction solution() {
    return OrthonormalFeatures.fit(features, weights);
  }

  /** The constant's weight at time 0: the mean value over the first starting states. */
  @Override
  public double estimate() {
    return epoch == 0 ? Double.NaN : weights[0][0];
  }
}
