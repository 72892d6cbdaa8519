package dev.monro.control.offline;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.math.Vectors;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.stream.IntStream;

/**
 * Policy iteration that keeps to what is done today, mixed as it is, except where an action has
 * enough rows and leads it by enough standard errors (after Laroche, Trichelair and Tachet des
 * Combes, "Safe Policy Improvement with Baseline Bootstrapping"). Nothing changes unless the {@link
 * Leads} as a whole show that some action is better.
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
  private static final int ROUNDS = 8;

  /**
   * On a large log, it stops once a round moves less than this share of the choices that have been
   * changed.
   */
  private static final double SETTLED = 0.05;

  /**
   * A fitted gain of less than this share of the score's standard error is dropped. No log of this
   * size could bear it out, and one rare loss that the log lacks would undo it.
   */
  private static final double NEGLIGIBLE = 0.25;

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
    return new Rounds(new FittedModel(problem, (TransitionLog) problem.model(), true), caution);
  }

  private static final class Rounds implements Search<Policy> {
    private final FittedModel fitted;
    private final double caution;
    private Policy policy;
    private PolicyAnalysis analysis;
    private boolean promising;
    private boolean habitual;
    private int rounds;
    private double worthwhile;
    private boolean finished;

    Rounds(FittedModel fitted, double caution) {
      this.fitted = fitted;
      this.caution = caution;
      this.policy = fitted.keeping();
      this.analysis = fitted.analyse(policy);
    }

    @Override
    public void advance() {
      Leads leads = new Leads(fitted, analysis, caution);
      if (rounds++ == 0) {
        // Only under today's values are the leads free of the luck that chose a policy.
        promising = leads.showAGain();
        habitual = leads.favourHabits();
        worthwhile = analysis.score() + caution * NEGLIGIBLE * leads.scoreError();
      }
      Policy next = leads.improve(promising, habitual);
      long moved =
          IntStream.range(0, next.actions().length)
              .filter(
                  place ->
                      next.actions()[place] != policy.actions()[place]
                          || next.kept().get(place) != policy.kept().get(place))
              .count();
      finished =
          rounds == ROUNDS
              || moved
                  <= (fitted.problem.isLarge() ? SETTLED : 0)
                      * (next.actions().length - next.kept().cardinality());
      try {
        analysis = moved == 0 ? analysis : fitted.analyse(next);
        policy = next;
      } catch (ReplicationFailure endless) {
        // Those choices would loop for ever, so the ones before them stand.
        finished = true;
      }
      if (finished && analysis.score() < worthwhile) {
        policy = fitted.keeping();
        analysis = fitted.analyse(policy);
      }
    }

    @Override
    public Policy solution() {
      return new Policy(
          policy.actions(),
          null,
          Vectors.of(fitted.pairs.states(), state -> analysis.value(0, state)),
          null,
          null,
          policy.kept());
    }

    @Override
    public double estimate() {
      return fitted.problem.sign() * analysis.score();
    }

    @Override
    public boolean isFinished() {
      return finished;
    }
  }
}
