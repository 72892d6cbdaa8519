package dev.monro.network;

import static java.util.Objects.requireNonNullElse;

import dev.monro.lanes.LaneKernel;
import dev.monro.lanes.Lanes;
import dev.monro.method.Cluster;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.random.StreamAddress;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Trains a network's policy. See {@link Training} and {@link PathGradient}. */
@RegistryEntry(
    name = "policy-gradient",
    doc = "Adam on derivatives of the simulated paths by the policy's weights.")
public record PolicyGradient(
    @Setting(value = Setting.AUTO, doc = "The form of the policy, in place of the problem's.")
        @Nullable PolicyForm policy,
    @Setting(
            value = "128",
            min = 1,
            max = 1e6,
            doc = "The paths of an iteration. Each 64 are a task.")
        int samples)
    implements Method<NetworkProblem, FeedbackPolicy> {
  private static final int ITERATIONS = 300;
  private static final int CONSTANT_ITERATIONS = 100;

  /** Returns the best constant control. */
  public static FeedbackPolicy bestConstant(
      NetworkProblem problem, StreamAddress streams, Cluster cluster) {
    Search<FeedbackPolicy> search =
        new Training(
            problem,
            PolicyForm.CONSTANT,
            new RunContext(streams, cluster, Long.MAX_VALUE, CONSTANT_ITERATIONS),
            2);
    IntStream.range(0, CONSTANT_ITERATIONS).forEach(iteration -> search.advance());
    return search.solution();
  }

  private int blocks() {
    return Lanes.padded(samples) / LaneKernel.WIDTH;
  }

  @Override
  public EffortEstimate effort(NetworkProblem problem) {
    return new EffortEstimate(
        requireNonNullElse(policy, problem.form) == PolicyForm.CONSTANT
            ? CONSTANT_ITERATIONS
            : ITERATIONS,
        (double) Lanes.padded(samples) * PathGradient.steps(problem),
        blocks());
  }

  @Override
  public Search<FeedbackPolicy> start(NetworkProblem problem, RunContext run) {
    run.record("time-step", problem.timeStep);
    return new Training(problem, requireNonNullElse(policy, problem.form), run, blocks());
  }

  @Override
  public boolean spreadsItself(NetworkProblem problem) {
    return true;
  }
}
