package dev.monro.optimize;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Run;
import dev.monro.method.Search;
import dev.monro.random.StreamAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One start of {@link TrustRegion}. An iteration takes fresh seeds and, on each, observes the point
 * and two probes along every {@link Axis}; a few seeds also probe pairs of axes. It then steps
 * towards the minimum of the quadratic within a trusted box, and takes back a step that the same
 * seeds show to be bad.
 *
 * <p>While the slopes stand clear of their noise, steps are whole. After that the seeds grow in
 * number, and each step gets only their share of all the seeds since, so the point is the weighted
 * mean of the Newton points.
 */
final class NewtonSearch implements Search<double[]> {
  private static final double NOISE_MULTIPLE = 3;
  private static final double SEED_GROWTH = 1.25;
  private static final double LAG_MULTIPLE = 2;
  private static final double KEPT_WHEN_LAGGING = 0.4;

  private static final double QUIET = 0.05;

  private static final int MOST_IDLE = 12;
  private static final int MOST_SEED_POINTS = 1 << 22;

  private final SimulationProblem problem;
  private final Run run;
  private final StreamAddress streams;
  private final List<Axis> axes;
  private final CrossTerms cross;
  private final Secants secants = new Secants();
  private final int stencil;
  private final double seedsInAll;

  /**
   * The mean of the Newton points; it is the point that is sampled, but for the rounding of
   * integers.
   */
  private double[] mean;

  private long left;
  private double wantedSeeds;
  private double seedsAveraged;
  private double gain = 1;

  /**
   * The variance of the cost at the point itself, which a probe that runs into a wall cannot
   * inflate.
   */
  private double costNoise = Double.NaN;

  private double estimate = Double.NaN;
  private long iteration;
  private int idle;
  private int lonely;

  NewtonSearch(
      SimulationProblem problem,
      Run run,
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
    this.mean = start;
    this.left = observations;
    this.wantedSeeds = Math.max(2, Math.sqrt(seedsInAll) / 16);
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

  @Override
  public void advance() {
    // The last iteration takes what would otherwise be too little for another.
    long affordable = affordableSeeds();
    int seeds =
        (int)
            Math.min(
                Math.max(2, MOST_SEED_POINTS / stencil),
                affordable < 1.5 * wantedSeeds
                    ? affordable
                    : lonely > 0 && wantedSeeds < 4 ? 1 : Math.round(wantedSeeds));
    Probes probes = new Probes(problem, run, streams.child(iteration++));
    double[] x = solution();
    List<double[]> points = new ArrayList<>(List.of(x));
    for (int i = 0; i < x.length; i++) {
      Axis axis = axes.get(i);
      if (!axis.isFixed()) {
        axis.place(x[i]);
      }
      points.add(moved(x, i, axis.near));
      points.add(moved(x, i, axis.far));
    }
    double[][] costs = observe(probes, points, seeds, seeds);
    if (!Vectors.allFinite(costs[0])) {
      throw ReplicationFailure.notFinite("at " + problem.describe(x), Double.POSITIVE_INFINITY);
    }
    Moments centre = Moments.of(seeds, costs[0]);
    estimate = problem.goal().costSign() * centre.mean(0);
    if (seeds > 1) {
      costNoise =
          Double.isNaN(costNoise)
              ? centre.variance(0)
              : (costNoise * (2 - gain) + centre.variance(0) * (seeds - 1)) / (seeds + 1 - gain);
    }
    for (int i = 0; i < x.length; i++) {
      Axis axis = axes.get(i);
      if (!Vectors.allFinite(costs[1 + 2 * i]) || !Vectors.allFinite(costs[2 + 2 * i])) {
        axis.retreat();
        return;
      }
      if (!axis.isFixed()) {
        axis.measure(costs[0], costs[1 + 2 * i], costs[2 + 2 * i], gain);
      }
    }
    cross.measure(
        costs, observe(probes, cross.points(problem, x), cross.seeds(seeds), seeds), gain);
    step(probes, x, costs[0]);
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
    double signal = 0;
    double noise = 0;
    double noiseSquares = 0;
    double lag = 0;
    for (int i = 0; i < x.length; i++) {
      Axis axis = axes.get(i);
      double stiffness =
          Math.max(
              axis.stiffness(),
              (Math.abs(axis.slope) + Math.sqrt(axis.slopeNoise / seeds)) / axis.trust);
      boolean settled =
          axis.isHeldAt(x[i])
              || (axis.parameter.integer() && Math.abs(axis.slope) < axis.stiffness() / 2);
      signal += settled ? 0 : axis.slope * axis.slope / stiffness;
      double own = settled ? 0 : axis.slopeNoise / seeds / stiffness;
      noise += own;
      noiseSquares += own * own;
      lag += own * axis.persistence();
    }
    // Noise alone gives about this much signal, at the most.
    double chance = noise + NOISE_MULTIPLE * Math.sqrt(2 * noiseSquares);
    // Slopes that are faint, but keep their sign from one iteration to the next, show that the mean
    // lags behind.
    boolean lagging = lag > noise + LAG_MULTIPLE * Math.sqrt(2 * noiseSquares);
    if (lagging) {
      seedsAveraged *= KEPT_WHEN_LAGGING;
    }
    gain =
        Math.max(
            seeds / (seeds + seedsAveraged),
            signal > chance ? 1 - (noise + chance) / 2 / signal : 0);
    seedsAveraged = seeds / gain;
    if (signal <= chance && !lagging) {
      wantedSeeds *= SEED_GROWTH;
    }
    // Where the seeds agree closely, one is enough for the next step or two.
    lonely = seeds > 1 ? noise * seeds < QUIET * signal ? 2 : 0 : lonely - 1;
    double[] before = mean;
    double blur =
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
                gain,
                blur,
                left / seeds,
                candidate -> {
                  double[] found = observe(probes, List.of(candidate), seeds, seeds)[0];
                  return Vectors.allFinite(found)
                      ? Moments.of(seeds, Vectors.along(found, -1, base)).mean(0)
                      : Double.POSITIVE_INFINITY;
                });
    idle =
        Arrays.equals(solution(), x) && axes.stream().allMatch(axis -> axis.slopeNoise == 0)
            ? idle + 1
            : 0;
    for (int i = 0; i < x.length; i++) {
      if (!axes.get(i).isFixed()) {
        axes.get(i).adapt(x[i], mean[i] - before[i], seeds, seedsInAll, Math.sqrt(costNoise));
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
    return estimate;
  }

  @Override
  public boolean isFinished() {
    return affordableSeeds() < 2 || idle >= MOST_IDLE;
  }

  @Override
  public Optional<String> remark() {
    return iteration == 0 && isFinished()
        ? Optional.of(
            "The budget does not pay for one iteration, so this is the start. Raise budget.")
        : Optional.empty();
  }
}
