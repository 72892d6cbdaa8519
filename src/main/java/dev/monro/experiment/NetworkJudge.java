package dev.monro.experiment;

import dev.monro.method.Cluster;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.network.FeedbackPolicy;
import dev.monro.network.NetworkProblem;
import dev.monro.network.PolicyGradient;
import dev.monro.network.Valuation;
import dev.monro.optimize.OutputMeans;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores a network's policy in continuous time, beside the best constant control on the same fresh
 * paths.
 */
public final class NetworkJudge implements Judge<NetworkProblem, FeedbackPolicy> {
  private static final long serialVersionUID = 1;
  private static final long CHECKPOINT_PATHS = 128;

  private final NetworkProblem problem;
  private final ScoringSettings settings;
  private @Nullable FeedbackPolicy constant;

  public NetworkJudge(NetworkProblem problem, ScoringSettings settings) {
    this.problem = problem;
    this.settings = settings;
  }

  @Override
  public NetworkProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return 0;
  }

  /** One control serves every replication, so it has an address that none of them has. */
  private synchronized FeedbackPolicy constant(Cluster cluster) {
    if (constant == null) {
      constant =
          PolicyGradient.bestConstant(
              problem, StreamAddress.of(settings.seed()).child(-1), cluster);
    }
    return constant;
  }

  private static Score score(Valuation found) {
    return found.isSettled()
        ? Score.of(found.cost(), found.standardError(), Double.NaN)
        : Score.of(found.cost().mean(), Double.NaN, Double.NaN)
            .and(
                Finding.warnings(
                    "The buffers were still filling when the paths ended, so the true cost is"
                        + " higher, and has no interval. The network may be unstable under this"
                        + " policy: do not use it. Raise samples or iterations."));
  }

  @Override
  public Score score(FeedbackPolicy policy, StreamAddress samples) {
    return score(
        Valuation.of(problem, List.of(policy), CHECKPOINT_PATHS, samples, Cluster.LOCAL).get(0));
  }

  @Override
  public double rank(Run<NetworkProblem, FeedbackPolicy> run, Outcome<FeedbackPolicy> outcome) {
    return run.treatment.replications() == 1
        ? outcome.score().value()
        : Judge.super.rank(run, outcome);
  }

  @Override
  public Outcome<FeedbackPolicy> judge(
      Run<NetworkProblem, FeedbackPolicy> run, FeedbackPolicy policy, RowSink rows) {
    Cluster cluster = run.host.cluster();
    List<Valuation> both =
        Valuation.of(
            problem,
            List.of(policy, constant(cluster)),
            settings.samples(),
            run.samples(),
            cluster);
    Valuation own = both.get(0);
    Valuation fixed = both.get(1);
    PolicyRows.writeRule(policy::describe, rows);
    return Outcome.of(run, policy, score(own).and(problem.coarseness()))
        .compared(fixed.cost().mean(), own.gainOver(fixed))
        .checked(
            IntStream.range(0, own.levels().size())
                .mapToObj(
                    i ->
                        new OutputMeans(
                            problem.buffers().get(i), own.levels().get(i), fixed.levels().get(i)))
                .toList(),
            List.of());
  }

  @Override
  public void illustrate(
      Run<NetworkProblem, FeedbackPolicy> run, FeedbackPolicy policy, FigureSink figures) {
    List<String> controls = problem.controls();
    double[] rates = constant(run.host.cluster()).intercepts();
    for (int k = 0; k < rates.length; k++) {
      figures.point(FigureSink.CONTROLS, controls.get(k), "", k, rates[k]);
    }
    for (int i = 0; i < problem.buffers().size(); i++) {
      figures.point(
          FigureSink.HOLDING_COSTS, problem.buffers().get(i), "", i, problem.holdingCost(i));
    }
  }
}
