package dev.monro.experiment;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TabularModel;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.exact.PolicyEvaluation;
import dev.monro.control.exact.SparseLaw;
import dev.monro.control.offline.CrossFit;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.Finding;
import dev.monro.method.Resample;
import dev.monro.optimize.OutputMeans;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Judges a policy from a log by {@link CrossFit}. Checkpoints are scored under the log's own law.
 */
public final class LogJudge extends PolicyJudge {
  private static final long serialVersionUID = 1;

  /** What a fit holds for each distinct row, with room to collect its garbage. */
  private static final int BYTES_A_ROW = 55;

  public LogJudge(DecisionProblem problem, ScoringSettings settings) {
    super(problem, settings, true);
  }

  @Override
  public int checkpoints() {
    return problem().isLarge() ? 0 : super.checkpoints();
  }

  /** The resamples are what is spread. */
  @Override
  public Run<DecisionProblem, Policy> start(
      Treatment<DecisionProblem, Policy> treatment, int replication, Host host) {
    return Run.of(problem(), treatment, replication, host, Cluster.LOCAL);
  }

  @Override
  PolicyEvaluation evaluate(Policy policy) {
    if (policy.kept().isEmpty()) {
      return super.evaluate(policy);
    }
    SparseLaw law = SparseLaw.of(problem());
    IntFunction<double[]> probabilities = CrossFit.probabilities(problem(), policy);
    if (problem().criterion().isLongRun()) {
      return PolicyEvaluation.ofRandomized(law, probabilities.apply(0));
    }
    PolicyAnalysis analysis = PolicyAnalysis.ofRandomized(law, probabilities);
    return new PolicyEvaluation(
        Vectors.of(problem().pairs().states(), state -> analysis.value(0, state)),
        Double.NaN,
        Double.NaN,
        "",
        true);
  }

  @Override
  public Outcome<Policy> judge(Run<DecisionProblem, Policy> run, Policy policy, RowSink rows) {
    PolicyEvaluation exact = evaluate(policy);
    Score plain = scored(policy, exact);
    if (Double.isNaN(plain.value())) {
      tabulate(policy, exact, null, rows);
      return Outcome.of(run, policy, plain);
    }
    CrossFit fit = new CrossFit(problem(), policy, (folds, work) -> inWaves(run, folds, work));
    tabulate(policy, exact, fit.analysis(), rows);
    fit.figures().forEach(run.context::record);
    Optional<String> lack = fit.lack();
    if (lack.isPresent()) {
      Outcome<Policy> unscored =
          Outcome.of(
              run,
              policy,
              Score.NONE
                  .and(
                      List.of(
                          Finding.Kind.UNSUPPORTED.saying(
                              "The log cannot support a score for this policy: "
                                  + lack.get()
                                  + ".")))
                  .and(fit.findings()));
      return unscored
          .with(Outcome.Status.UNSUPPORTED, unscored.findings())
          .asCheckpoint(plain.value());
    }
    Optional<String> unvalued = fit.baselineLack();
    Outcome<Policy> scored =
        Outcome.of(
            run,
            policy,
            Score.of(fit.score(), fit.estimate().standardError(), Double.NaN)
                .ofPolicy(Double.NaN, plain.meanReward(), plain.variance())
                .and(
                    Finding.warnings(
                        unvalued.stream()
                            .map(why -> "The log cannot value the current policy: " + why + ".")
                            .toArray(String[]::new)))
                .and(fit.findings()));
    return (unvalued.isPresent() ? scored : scored.compared(fit.baselineScore(), fit.improvement()))
        .checked(
            fit
                .whereEpisodesStart()
                .map(value -> new OutputMeans("value where episodes start", value, Interval.NONE))
                .stream()
                .toList(),
            List.of())
        .asCheckpoint(plain.value());
  }

  /** Runs as many folds at a time as the heap has room for, beside the whole log. */
  private List<double[]> inWaves(
      Run<DecisionProblem, Policy> run, int folds, Resample<DecisionProblem, Policy> work) {
    long copies =
        Runtime.getRuntime().maxMemory()
            / BYTES_A_ROW
            / ((TabularModel) problem().model()).outcomes().next().length;
    int wave = (int) Scalars.clamp((double) copies - 1, 1, folds);
    return IntStream.iterate(0, first -> first < folds, first -> first + wave)
        .boxed()
        .flatMap(
            first ->
                run
                    .resample(
                        Math.min(wave, folds - first), (k, method) -> work.run(first + k, method))
                    .stream())
        .toList();
  }

  @Override
  public Score lastCheckpoint(Run<DecisionProblem, Policy> run, Outcome<Policy> outcome) {
    return problem().isLarge()
        ? Score.of(outcome.checkpointScore(), 0, Double.NaN)
        : score(outcome.answer(), run.samples());
  }

  @Override
  public double rank(Run<DecisionProblem, Policy> run, Outcome<Policy> outcome) {
    return outcome.checkpointScore();
  }

  @Override
  public Outcome<Policy> recommend(Run<DecisionProblem, Policy> run, Outcome<Policy> best) {
    return best;
  }
}
