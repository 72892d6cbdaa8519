package dev.monro.job;

import dev.monro.experiment.Deadline;
import dev.monro.experiment.Evaluator;
import dev.monro.experiment.LocalWorkers;
import dev.monro.experiment.SeedWarnings;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.PathwiseGradient;
import dev.monro.optimize.Candidates;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tries a user's simulation, for a few seconds however slow it is. */
public final class SimulationCheck {
  private static final int SAMPLES = 24;
  private static final int LEAST_FOR_VARIANCES = 8;
  private static final double SECONDS_EACH_TRIAL = 2;
  private static final double PATIENCE_SECONDS = 20;

  private final SimulationProblem problem;
  private final LocalWorkers worker;
  private final Deadline deadline = Deadline.in(PATIENCE_SECONDS);
  private final List<String> found = new ArrayList<>();
  private double seconds = Double.NaN;

  /**
   * What was found, a sentence each, and how long an observation takes; NaN if longer than the
   * check waits.
   */
  public record Findings(List<String> sentences, double secondsEach) {}

  private SimulationCheck(SimulationProblem problem, LocalWorkers worker) {
    this.problem = problem;
    this.worker = worker;
  }

  /** Tries any kind of model. Only a simulation's observations are timed. */
  public static Findings of(Problem problem) {
    return ModelCheck.trying(
        () ->
            problem instanceof SimulationProblem simulation
                ? timed(simulation)
                : new Findings(ModelCheck.of(problem), Double.NaN));
  }

  private static Findings timed(SimulationProblem problem) {
    try (LocalWorkers worker = new LocalWorkers(1, false)) {
      SimulationCheck check = new SimulationCheck(problem, worker);
      check.run();
      return new Findings(check.found, check.seconds);
    }
  }

  private List<Observation> observe(double[] point, int count) {
    List<Observation> observations = new ArrayList<>();
    long begun = System.nanoTime();
    worker
        .evaluator(problem, deadline)
        .evaluate(
            IntStream.range(0, count)
                .mapToObj(
                    k ->
                        new Evaluator.Request(
                            k,
                            Observer.Purpose.TIMING,
                            new Probe(point, Probe.seedAt(ModelCheck.STREAMS.child(k)))))
                .toList(),
            (request, observation) -> observations.add(observation));
    seconds = observations.size() < count ? seconds : (System.nanoTime() - begun) / 1e9 / count;
    return observations;
  }

  private double[] values(double[] point, List<Observation> observations) {
    return observations.stream()
        .mapToDouble(own -> own.isOk() ? problem.values(point, own)[0] : Double.NaN)
        .toArray();
  }

  private void run() {
    double[] start =
        problem.candidates() != null
            ? problem.candidates().point(0)
            : FeasibleSet.nearestToStart(problem);
    // The first also starts the simulator, so the second is the one that is timed.
    List<Observation> first = observe(start, 1);
    if (first.isEmpty()) {
      found.add(
          "One observation takes over "
              + Wording.number(PATIENCE_SECONDS)
              + " seconds, so the simulator was not tried further. See that problem.timeout allows"
              + " for it.");
      return;
    }
    List<Observation> again = seconds < PATIENCE_SECONDS / 3 ? observe(start, 1) : List.of();
    int count = (int) Math.min(SAMPLES, SECONDS_EACH_TRIAL / seconds);
    List<Observation> here = count > 1 ? observe(start, count) : first;
    double[] good = Arrays.stream(values(start, here)).filter(Double::isFinite).toArray();
    Optional<Observation> failure =
        here.stream().filter(observation -> !observation.isOk()).findFirst();
    if (good.length == 0 && failure.isPresent() && !worksElsewhere(start)) {
      throw new ReplicationFailure(failure.get().message());
    }
    failure.ifPresent(
        own ->
            found.add(
                "Warning: "
                    + (here.size() - good.length)
                    + " of "
                    + Wording.count(here.size(), "observation")
                    + " failed at the start: "
                    + own.message()));
    if (good.length == 0) {
      return;
    }
    Moments spread = Moments.of(good.length, good);
    found.add(
        good.length == 1
            ? "At the start one observation gave " + Wording.number(good[0], 5) + "."
            : "At the start the mean of "
                + good.length
                + " observations is "
                + Wording.number(spread.mean(0), 5)
                + ", and their standard deviation "
                + Wording.number(Math.sqrt(spread.variance(0)), 3)
                + ".");
    here.stream()
        .filter(own -> own.isOk() && !own.message().isEmpty())
        .limit(1)
        .forEach(own -> found.add(own.message()));
    if (!again.isEmpty()) {
      found.add(
          ModelCheck.repeatable(SeedWarnings.agree(values(start, first), values(start, again))));
    }
    if (good.length == here.size() && good.length >= LEAST_FOR_VARIANCES) {
      compare(start, good);
    }
  }

  /** The search can leave a start at which the simulator fails. */
  private boolean worksElsewhere(double[] start) {
    return DoubleStream.of(1, 2, 4)
        .mapToObj(share -> moved(start, share))
        .filter(problem.constraints()::allow)
        .anyMatch(point -> observe(point, 1).stream().anyMatch(Observation::isOk));
  }

  private double[] moved(double[] start, double share) {
    Candidates listed = problem.candidates();
    if (listed != null) {
      return listed.point((int) Math.min(listed.size() - 1, Math.ceil(share)));
    }
    boolean continuous =
        problem.parameters().stream()
            .anyMatch(parameter -> parameter.step() == 0 && parameter.lower() < parameter.upper());
    return problem.feasible(
        Vectors.of(
            start.length,
            i ->
                start[i]
                    + (continuous && problem.parameters().get(i).step() > 0
                        ? 0
                        : ModelCheck.inward(problem.parameters().get(i), share))));
  }

  private void compare(double[] start, double[] here) {
    double[] near = moved(start, 0.02);
    double[] there =
        problem.constraints().allow(near)
            ? values(near, observe(near, here.length))
            : new double[0];
    if (there.length == here.length && Vectors.allFinite(there)) {
      Moments spread = Moments.of(here.length, here, there, Vectors.along(there, -1, here));
      double left = spread.variance(2) / (spread.variance(0) + spread.variance(1));
      found.add(
          Double.isNaN(left)
              ? SeedWarnings.ONE_VALUE
              : left < 0.4
                  ? "Common random numbers help: they remove "
                      + Wording.percent(1 - left)
                      + " of the variance of a difference."
                  : "Common random numbers do not help here. That is normal if a small change"
                      + " alters the whole run; otherwise draw each source of randomness in a"
                      + " fixed order.");
    }
    Moments block =
        problem.successes(
            start, ModelCheck.STREAMS, Math.min(here.length, problem.model().blockSize()));
    if (block.count() > LEAST_FOR_VARIANCES
        && block.variance(0) == 0
        && Arrays.stream(here).distinct().count() > here.length / 2) {
      found.add(
          "Warning: all "
              + block.count()
              + " samples of one request are equal, so standard errors will be far too small. Seed"
              + " the generator once for a request, not once for each sample.");
    }
    if (problem.model() instanceof PathwiseGradient paths) {
      found.add(ModelCheck.gradient(problem, paths));
    }
  }
}
