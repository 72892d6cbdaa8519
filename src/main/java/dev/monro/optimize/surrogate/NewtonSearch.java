package dev.monro.optimize.surrogate;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One start of {@link TrustRegion}. An iteration takes fresh seeds and, on each, observes the point
 * and two probes along every {@link Axis}; a few seeds also probe pairs of axes. It then steps
 * towards the minimum of the quadratic within a trusted box, as far as the {@link Weighting} says.
 * A step is taken back if its own seeds show it to be bad, or the next ones to be far worse.
 */
final class NewtonSearch implements Search<double[]> {
  private static final int MOST_IDLE = 12;
  private static final int MOST_SEED_POINTS = 1 << 22;

  /** A cost this many standard errors above the last is compared with it on the same seeds. */
  private static final double SUSPECT = 4;

  /** A loss of this many standard deviations of the cost undoes a step. */
  private static final double SETBACK = 2.5;

  private final SimulationProblem problem;
  private final RunContext run;
  private final StreamAddress streams;
  private final List<Axis> axes;
  private final CrossTerms cross;
  private final Secants secants = new Secants();
  private final Weighting weighting;
  private final int stencil;
  private final double seedsInAll;

  /**
   * The mean of the Newton points; it is the point that is sampled, but for the rounding of
   * integers.
   */
  private double[] mean;

  private double[] lastMean;
  private long left;

  /**
   * The mean and variance of the cost at the point last sampled, which a probe that runs into a
   * wall cannot inflate.
   */
  private double cost = Double.NaN;

  private double costNoise = Double.NaN;

  private long iteration;
  private int idle;

  NewtonSearch(
      SimulationProblem problem,
      RunContext run,
      StreamAddress streams,
      double[] start,
      long observations) {
    this.problem = problem;
    this.run = run;
    this.streams = streams;
    this.axes = problem.parameters().stream().map(Axis::new).toList();
    this.cross = new CrossTerms(axes, observations);
    this.stencil = 2 * axes.size() + 1;
    this.seedsInAll = (double) observations / stencil;
    this.weighting = new Weighting(seedsInAll);
    this.mean = start;
    this.lastMean = start;
    this.left = observations;
  }

  /** Sets how many more observations it may spend. */
  void allow(long observations) {
    left = observations;
  }

  private long affordableSeeds() {
    return (long)
        ((double) (left - (long) CrossTerms.FEW_SEEDS * cross.count())
            / (stencil + 1 + cross.count() / CrossTerms.SEEDS_PER_PROBE));
  }

  private double[][] observe(Probes probes, List<double[]> points, int count, int of) {
    left -= (long) points.size() * count;
    return probes.costs(points, count, of);
  }

  /** Returns the mean by which a point costs more than the base, on the same seeds. */
  private double change(Probes probes, double[] point, double[] base) {
    double[] found = observe(probes, List.of(point), base.length, base.length)[0];
    return Vectors.allFinite(found)
        ? Moments.of(base.length, Vectors.along(found, -1, base)).mean(0)
        : Double.POSITIVE_INFINITY;
  }

  @Override
  public void advance() {
    int seeds =
        (int) Math.min(Math.max(2, MOST_SEED_POINTS / stencil), weighting.seeds(affordableSeeds()));
    Probes probes = new Probes(problem, run, streams.child(iteration++));
    double[] x = solution();
    double[] base = observe(probes, List.of(x), seeds, seeds)[0];
    if (!Vectors.allFinite(base)) {
      throw ReplicationFailure.notFinite("at " + problem.describe(x), Double.POSITIVE_INFINITY);
    }
    Moments centre = Moments.of(seeds, base);
    if (centre.mean(0) > cost + SUSPECT * Math.sqrt(costNoise / seeds)
        && goesBack(probes, x, base)) {
      return;
    }
    lastMean = mean;
    cost = centre.mean(0);
    if (seeds > 1) {
      double kept = 2 - weighting.gain();
      costNoise =
          Double.isNaN(costNoise)
              ? centre.variance(0)
              : (costNoise * kept + centre.variance(0) * (seeds - 1)) / (kept + seeds - 1);
    }
    if (fit(probes, x, base)) {
      step(probes, x, base);
    }
  }

  /** Returns to the point before, in a smaller box, if that is far better on these seeds. */
  private boolean goesBack(Probes probes, double[] x, double[] base) {
    double[] before = problem.feasible(lastMean);
    double loss = Arrays.equals(before, x) ? 0 : -change(probes, before, base);
    if (!(loss > SETBACK * Math.sqrt(costNoise))) {
      return false;
    }
    for (int i = 0; i < x.length; i++) {
      axes.get(i).setBack(x[i] - before[i], loss);
    }
    weighting.setBack();
    mean = lastMean;
    return true;
  }

  /** Measures the slopes and curvatures at x. Returns false if a probe met an infinite cost. */
  private boolean fit(Probes probes, double[] x, double[] base) {
    int seeds = base.length;
    List<double[]> points = new ArrayList<>();
    for (int i = 0; i < x.length; i++) {
      Axis axis = axes.get(i);
      if (!axis.isFixed()) {
        axis.place(x[i]);
      }
      points.add(moved(x, i, axis.near));
      points.add(moved(x, i, axis.far));
    }
    double[][] costs = observe(probes, points, seeds, seeds);
    for (int i = 0; i < x.length; i++) {
      Axis axis = axes.get(i);
      if (!Vectors.allFinite(costs[2 * i]) || !Vectors.allFinite(costs[2 * i + 1])) {
        axis.retreat();
        return false;
      }
      if (!axis.isFixed()) {
        axis.measure(base, costs[2 * i], costs[2 * i + 1], weighting.gain());
      }
    }
    cross.measure(
        base,
        costs,
        observe(probes, cross.points(problem, x), cross.seeds(seeds), seeds),
        weighting.gain());
    return true;
  }

  private double[] moved(double[] x, int position, double offset) {
    return problem.feasible(Vectors.of(x.length, i -> x[i] + (i == position ? offset : 0)));
  }

  private void step(Probes probes, double[] x, double[] base) {
    int seeds = base.length;
    double[] slopes = Vectors.of(x.length, i -> axes.get(i).slope);
    double[] diagonal = Vectors.of(x.length, i -> axes.get(i).stiffness());
    secants.add(x, slopes, Vectors.of(x.length, i -> Math.sqrt(axes.get(i).slopeNoise / seeds)));
    Quadratic model =
        cross.count() > 0 || x.length == 1
            ? new Quadratic(slopes, diagonal, cross.matrix())
            : secants.model(diagonal);
    weighting.weigh(axes, x, seeds);
    double noiseMargin =
        Math.sqrt(
            Math.min(
                    2 * costNoise,
                    axes.stream().mapToDouble(axis -> axis.bendNoise).average().orElseThrow())
                / seeds);
    mean =
        new StepSearch(problem, axes)
            .next(
                mean,
                model,
                weighting.gain(),
                noiseMargin,
                left / seeds,
                candidate -> change(probes, candidate, base));
    idle =
        Arrays.equals(solution(), x) && axes.stream().allMatch(axis -> axis.slopeNoise == 0)
            ? idle + 1
            : 0;
    for (int i = 0; i < x.length; i++) {
      if (!axes.get(i).isFixed()) {
        axes.get(i).adapt(x[i], mean[i] - lastMean[i], seeds, seedsInAll, Math.sqrt(costNoise));
      }
    }
    run.record("seeds", seeds);
  }

  @Override
  public double[] solution() {
    return problem.feasible(mean);
  }

  @Override
  public double estimate() {
    return problem.goal().costSign() * cost;
  }

  @Override
  public boolean isFinished() {
    return !weighting.isWorthRunning(affordableSeeds()) || idle >= MOST_IDLE;
  }

  @Override
  public Optional<String> remark() {
    return iteration == 0 && isFinished()
        ? Optional.of(
            "The budget does not pay for one iteration, so this is the start. Raise budget.")
        : Optional.empty();
  }
}
