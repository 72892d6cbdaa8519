package dev.monro.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.experiment.Treatment;
import dev.monro.job.Planner;
import dev.monro.job.Scenario;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.GradientEstimate;
import dev.monro.method.Problem;
import dev.monro.method.SampleBatch;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.gradient.PathwiseMoments;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import umontreal.ssj.randvar.ExponentialGen;
import umontreal.ssj.randvar.NormalACRGen;
import umontreal.ssj.randvar.NormalGen;
import umontreal.ssj.rng.LFSR113;
import umontreal.ssj.rng.MRG32k3a;
import umontreal.ssj.rng.RandomStream;

/**
 * Reflected paths and their gradients beside NumPy and SSJ, on one core each. Answers must agree
 * within five standard errors.
 */
final class PathPeers {
  private static final int STEPS = 169;
  private static final int PATHS = 8192;

  /** Keeps the JIT from dropping the work. */
  static volatile GradientEstimate kept;

  private PathPeers() {}

  private static String job(int steps, String start, String scheme, String method) {
    return "problem { model = rbm, terminal-cost = -3, steps = "
        + steps
        + ", start = "
        + start
        + ", scheme = "
        + scheme
        + " }, methods.m { "
        + method
        + " }";
  }

  private static String sines(int steps) {
    return Arrays.toString(Vectors.of(steps, Math::sin));
  }

  private static <P extends Problem, S> Supplier<GradientEstimate> estimator(
      Scenario<P, S> scenario) {
    Treatment<P, S> treatment = scenario.treatments().get(0);
    AtomicInteger replication = new AtomicInteger();
    return () -> {
      Search<S> search =
          treatment
              .method()
              .start(
                  scenario.problem(),
                  treatment.newRun(replication.getAndIncrement(), Cluster.LOCAL));
      search.prepare();
      return search.gradient().orElseThrow();
    };
  }

  private static Supplier<GradientEstimate> estimator(String job) {
    return estimator(Planner.parse(job, null).scenarios().get(0));
  }

  private static void agree(double mean, double error, double other, double otherError) {
    assertThat(mean).isCloseTo(other, within(5 * Math.hypot(error, otherError) + 1e-9));
  }

  static void run() throws Exception {
    paths();
    gradient("one pathwise gradient, 169 steps", "pathwise", STEPS, 2048, "type = pathwise");
    gradient("one small gradient, 50 paths of 5 steps", "pathwise", 5, 50, "type = pathwise");
    gradient(
        "one nested gradient, 200 x 200", "nested", 5, 200, "type = mcgd, variant = published");
    double pathwise = timeToAccuracy(job(5, "1", "exact", "type = pathwise"));
    Benchmarks.ratio(
        "a gradient to within 0.001",
        pathwise,
        "published MCGD",
        timeToAccuracy(job(5, "1", "exact", "type = mcgd, variant = published")));
    Benchmarks.ratio(
        "the same on antithetic paths",
        timeToAccuracy(job(5, "1", "antithetic", "type = pathwise")),
        "independent paths",
        pathwise);
    Benchmarks.ratio(
        "169 steps on antithetic paths",
        timeToAccuracy(job(STEPS, sines(STEPS), "antithetic", "type = pathwise")),
        "independent paths",
        timeToAccuracy(job(STEPS, sines(STEPS), "exact", "type = pathwise")));
  }

  /** Both sides have the same samples. */
  static void sobol() {
    for (int steps : new int[] {5, STEPS}) {
      for (int samples : new int[] {2048, 32_768}) {
        Function<String, Double> time =
            sampling ->
                timeToAccuracy(
                    job(
                        steps,
                        steps == 5 ? "1" : sines(steps),
                        "exact",
                        "type = pathwise, samples = " + samples + ", sampling = " + sampling));
        Benchmarks.ratio(
            steps + " steps on " + samples + " Sobol points",
            time.apply("sobol"),
            "independent paths",
            time.apply("independent"));
      }
    }
  }

  private static void paths() throws Exception {
    SimulationProblem problem =
        (SimulationProblem)
            Planner.parse(job(STEPS, sines(STEPS), "exact", ""), null).scenarios().get(0).problem();
    PathwiseMoments model = (PathwiseMoments) problem.model();
    SampleBatch batch =
        new SampleBatch(
            PATHS,
            problem.model().blockSize(),
            STEPS,
            (block, count) -> model.values(problem.start(), StreamAddress.of(block), count));
    Benchmarks.best(batch::whole); // The vector kernel takes over meanwhile.
    double ours = Benchmarks.best(batch::whole);
    Moments costs = batch.whole();
    JsonNode numpy = Benchmarks.python("paths", STEPS, PATHS);
    agree(
        costs.mean(0),
        costs.standardError(0),
        numpy.at("/mean/0").asDouble(),
        numpy.at("/error/0").asDouble());
    double forward = numpy.get("seconds").asDouble();
    Benchmarks.ratio("exact reflected paths", ours, "NumPy", forward);
    Benchmarks.ratio(
        "exact reflected paths",
        ours,
        "NumPy in float32",
        Benchmarks.python("single", STEPS, PATHS).get("seconds").asDouble());
    SampleBatch doubles = problem.observations(problem.start(), StreamAddress.of(1), PATHS);
    Benchmarks.best(doubles::whole);
    Benchmarks.ratio("the same in doubles", Benchmarks.best(doubles::whole), "NumPy", forward);
    Benchmarks.ratio(
        "a whole pathwise iteration",
        iteration(
            Planner.parse(
                    job(
                            STEPS,
                            sines(STEPS),
                            "exact",
                            "type = pathwise, iterations = 1e6, samples = " + PATHS)
                        + ", problem.drift-cost = 0.5",
                    null)
                .scenarios()
                .get(0)),
        "NumPy's forward paths",
        forward);
    for (boolean usual : new boolean[] {true, false}) {
      RandomStream stream = usual ? new MRG32k3a() : new LFSR113();
      NormalGen normal = usual ? new NormalGen(stream) : new NormalACRGen(stream);
      ExponentialGen exponential = new ExponentialGen(stream, 1);
      Moments theirs = ssj(problem.start(), normal, exponential);
      agree(costs.mean(0), costs.standardError(0), theirs.mean(0), theirs.standardError(0));
      Benchmarks.ratio(
          "exact reflected paths",
          ours,
          usual ? "SSJ, MRG32k3a by inversion" : "SSJ, LFSR113 by rejection",
          Benchmarks.best(() -> ssj(problem.start(), normal, exponential)));
    }
  }

  private static <P extends Problem, S> double iteration(Scenario<P, S> scenario) {
    Treatment<P, S> treatment = scenario.treatments().get(0);
    Search<S> search =
        treatment.method().start(scenario.problem(), treatment.newRun(0, Cluster.LOCAL));
    Benchmarks.best(search::advance);
    return Benchmarks.best(search::advance);
  }

  private static Moments ssj(double[] drifts, NormalGen normal, ExponentialGen exponential) {
    double[] costs = new double[PATHS];
    for (int path = 0; path < PATHS; path++) {
      double state = 0;
      for (double drift : drifts) {
        double w = drift + normal.nextDouble();
        state = Math.max(state + w, (w + Math.sqrt(w * w + 2 * exponential.nextDouble())) / 2);
        costs[path] += state;
      }
      costs[path] -= 3 * state;
    }
    return Moments.of(PATHS, costs);
  }

  private static void gradient(String work, String baseline, int steps, int samples, String method)
      throws Exception {
    Supplier<GradientEstimate> ours =
        estimator(job(steps, sines(steps), "exact", method + ", samples = " + samples));
    GradientEstimate found = ours.get();
    double seconds = Benchmarks.best(() -> kept = ours.get());
    JsonNode numpy = Benchmarks.python(baseline, steps, samples);
    for (int i = 0; i < steps; i++) {
      agree(
          found.mean()[i],
          found.error()[i],
          numpy.get("mean").get(i).asDouble(),
          numpy.get("error").get(i).asDouble());
    }
    Benchmarks.ratio(work, seconds, "NumPy", numpy.get("seconds").asDouble());
  }

  /**
   * Both estimators are unbiased, so the time to a root mean square error follows from one
   * estimate's time and variance.
   */
  private static double timeToAccuracy(String job) {
    Supplier<GradientEstimate> estimator = estimator(job);
    Moments spread =
        Stream.generate(estimator)
            .limit(300)
            .map(gradient -> Moments.single(gradient.mean()))
            .reduce(Moments::merge)
            .orElseThrow();
    return Benchmarks.best(() -> kept = estimator.get())
        * IntStream.range(0, spread.dimension()).mapToDouble(spread::variance).sum()
        / 1e-6;
  }
}
