package dev.monro.optimize.gradient;

import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Budget;
import dev.monro.method.EffortEstimate;
import dev.monro.method.GradientEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.SampleBatch;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Monte Carlo gradient descent, Algorithms 4 and 5 of Zhou, "Optimizing Reflected Brownian Motion".
 * The derivative by a step's parameter is E[score of the step x cost from then on], over {@code
 * samples} trunks, each of which splits into {@code branches} after the step. See {@link
 * NestedLikelihoodRatio} for the two variants.
 */
@RegistryEntry(
    name = "mcgd",
    doc = "Gradient descent on the nested likelihood-ratio estimator of Zhou's thesis.")
public record Mcgd(
    @Inline DescentSettings descent,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 1e7,
            doc =
                "Continuations of each path after each step: 1, or as many as samples when"
                    + " published.")
        @Nullable Integer branches)
    implements Method<SimulationProblem, double[]> {

  /** With fewer trunks than this, a cluster has cores to spare for their branches. */
  private static final int FEW_TRUNKS = 1024;

  private long samples() {
    return descent.samples(64);
  }

  private NestedLikelihoodRatio nest(SimulationProblem problem, int number) {
    MarkovSteps chain =
        problem.model() instanceof MarkovMixture mixture
            ? mixture.chain(number)
            : problem.ability(MarkovSteps.class, "Markov steps and their score");
    chain
        .missingDensity()
        .ifPresent(
            reason -> {
              throw BadInputException.about(
                  "type", "needs a transition density, but " + reason + ". Use type = pathwise.");
            });
    int width =
        branches != null
            ? branches
            : descent.isPublished() ? (int) Math.min(samples(), 10_000_000) : 1;
    return new NestedLikelihoodRatio(chain, width, descent.isPublished());
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    IntStream.range(1, chains(problem)).forEach(number -> nest(problem, number));
    NestedLikelihoodRatio nest = nest(problem, 0);
    return new EffortEstimate(
        1000,
        (double) samples() * nest.transitions(),
        splitsTrunks(nest)
            ? samples() * Scalars.ceilDiv(nest.branches(), nest.sliceSize())
            : Scalars.ceilDiv(samples(), nest.blockSize()));
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    List<NestedLikelihoodRatio> nests =
        IntStream.range(0, chains(problem)).mapToObj(number -> nest(problem, number)).toList();
    GradientEstimator estimator =
        (point, draw) -> {
          StreamAddress address = draw.samples();
          // Of a mixture, one chain serves a whole iteration, so the standard errors are given that
          // chain.
          NestedLikelihoodRatio nest = nests.get(address.child(-1).open().nextInt(nests.size()));
          if (splitsTrunks(nest)) {
            return GradientEstimate.of(bySlices(nest, point, address, run));
          }
          return GradientEstimate.of(
              run.sample(
                  new SampleBatch(
                      samples(),
                      nest.blockSize(),
                      nest.transitions(),
                      (block, count) -> nest.sample(point, address.child(block), count))));
        };
    return new GradientDescent(new SampledObjective(problem, run, estimator, samples()), descent);
  }

  private static int chains(SimulationProblem problem) {
    return problem.model() instanceof MarkovMixture mixture ? mixture.chains() : 1;
  }

  private boolean splitsTrunks(NestedLikelihoodRatio nest) {
    return samples() < FEW_TRUNKS && nest.blockSize() == 1 && nest.branches() > nest.sliceSize();
  }

  /** Makes each trunk a batch, whose samples are its branches. */
  private Moments bySlices(
      NestedLikelihoodRatio nest, double[] point, StreamAddress address, RunContext run) {
    if (run.budget().remaining() < samples() * nest.transitions()) {
      throw new Budget.Exhausted();
    }
    run.budget().spend(samples() * nest.trunkTransitions());
    return run
        .sample(
            LongStream.range(0, samples())
                .mapToObj(address::child)
                .map(
                    trunk ->
                        new SampleBatch(
                            nest.branches(),
                            nest.sliceSize(),
                            nest.branchTransitions(),
                            (slice, count) ->
                                nest.slice(point, trunk, slice * nest.sliceSize(), count)))
                .toList())
        .stream()
        .map(trunk -> Moments.single(Vectors.of(trunk.dimension(), trunk::mean)))
        .reduce(Moments::merge)
        .orElseThrow();
  }
}
