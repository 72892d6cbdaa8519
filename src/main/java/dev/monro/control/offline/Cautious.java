package dev.monro.control.offline;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TabularModel;
import dev.monro.control.exact.Exact;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.exact.SparseLaw;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * Maximizes a lower confidence bound on the gain over what is done today (after Petrik, Ghavamzadeh
 * and Chow, "Safe Policy Improvement by Minimizing Robust Baseline Regret"). Each pair's reward is
 * lowered by {@code caution} or more standard errors of its lead over the baseline's choice, and
 * that model is solved exactly. The baseline's own action loses nothing, so it stays unless another
 * is shown to be better. The errors depend on the policy's values, so a few rounds are made.
 */
@RegistryEntry(
    name = "cautious",
    doc =
        "For a log: keeps to the logged behaviour, or the current policy, except where the rows"
            + " show something better.")
public record Cautious(
    @Setting(
            value = "1",
            min = 0,
            max = 5,
            doc =
                "The least standard errors by which another action must be better; 0 takes the log"
                    + " at its word.")
        double caution)
    implements Method<DecisionProblem, Policy> {
  private static final int ROUNDS = 3;

  /** A lead this small beside the rewards is a tie, which the baseline wins. */
  private static final double TIE = 1e-8;

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    if (!problem.isFittedToData()) {
      throw BadInputException.about(
          "type",
          "is for a log of observed transitions, and this model is known. Use type = exact.");
    }
    return EffortEstimate.deterministic(ROUNDS);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    return new Rounds(new FittedModel(problem), caution);
  }

  private static final class Rounds implements Search<Policy> {
    private final FittedModel fitted;
    private final double caution;
    private PolicyAnalysis policy;
    private int[] actions;
    private int rounds;

    Rounds(FittedModel fitted, double caution) {
      this.fitted = fitted;
      this.caution = caution;
      this.policy = fitted.behaviour;
      int[] usual = fitted.pairs.best(fitted.baseline());
      this.actions =
          IntStream.range(0, usual.length * fitted.problem.criterion().epochs())
              .map(place -> usual[place % usual.length])
              .toArray();
    }

    @Override
    public void advance() {
      double[] penalties = penalties(new Evidence(fitted, policy));
      double[] rewards = fitted.model.outcomes().rewards().clone();
      fitted.forEachRow(
          (state, pair, outcome) -> rewards[outcome] -= fitted.problem.sign() * penalties[pair]);
      int[] before = actions;
      actions =
          Exact.solve(
              new SparseLaw(
                  fitted.problem.on(
                      new TabularModel(
                          fitted.model.layout(), fitted.model.outcomes().withRewards(rewards)))));
      policy = PolicyAnalysis.of(fitted.law, actions);
      rounds = rounds > 0 && Arrays.equals(before, actions) ? ROUNDS : rounds + 1;
    }

    /** Returns what to take from each pair's reward. */
    private double[] penalties(Evidence evidence) {
      double[] baseline = fitted.baseline();
      double[] errors = evidence.errorsBeside(baseline);
      double threshold = threshold(evidence.leadsOver(baseline), errors);
      double tie = TIE * Vectors.largestMagnitude(fitted.model.outcomes().rewards());
      return Vectors.of(
          errors.length, pair -> threshold * errors[pair] + tie * (1 - baseline[pair]));
    }

    /**
     * Returns the standard errors that a lead must have. Among many pairs some lead by chance, so
     * more is asked where few do (Benjamini and Hochberg, "Controlling the False Discovery Rate").
     * Where half of them pass, it is the caution itself.
     */
    private double threshold(double[] leads, double[] errors) {
      double[] scores =
          IntStream.range(0, leads.length)
              .filter(pair -> errors[pair] > 0)
              .mapToDouble(pair -> leads[pair] / errors[pair])
              .sorted()
              .toArray();
      NormalDistribution normal = new NormalDistribution(null, 0, 1);
      double rate = 2 * StandardNormal.cumulative(-caution);
      double threshold = caution;
      for (int accepted = scores.length / 2; accepted > 0 && caution > 0; accepted--) {
        threshold = -normal.inverseCumulativeProbability(rate * accepted / scores.length);
        if (scores[scores.length - accepted] >= threshold) {
          break;
        }
      }
      return threshold;
    }

    @Override
    public Policy solution() {
      return new Policy(
          actions,
          null,
          rounds == 0 ? null : Vectors.of(fitted.pairs.states(), state -> policy.value(0, state)));
    }

    @Override
    public double estimate() {
      return rounds == 0 ? Double.NaN : fitted.problem.sign() * policy.score();
    }

    @Override
    public boolean isFinished() {
      return rounds >= ROUNDS;
    }
  }
}
