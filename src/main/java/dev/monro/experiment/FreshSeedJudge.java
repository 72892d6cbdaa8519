package dev.monro.experiment;

import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.ConstraintCheck;
import dev.monro.optimize.Observation;
import dev.monro.optimize.ObservingMethod;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.Verdict;
import dev.monro.optimize.surrogate.TrustRegion;
import dev.monro.random.StreamAddress;
import dev.monro.result.Decision;
import dev.monro.result.RowSink;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Judges a search under a budget by its {@link Verdict}, for which part of the budget is held back.
 * Nothing is spent on checkpoints.
 *
 * @param exact what gives true scores in place of the verdict's, if anything does
 * @param neighbours whether to spend some of the budget on the answer's {@link Neighbours}
 */
public record FreshSeedJudge(
    @Override SimulationProblem problem, @Nullable ExactObjective exact, boolean neighbours)
    implements Judge<SimulationProblem, double[]> {
  private static final int FALLBACK = 50;
  private static final String NO_IMPROVEMENT = "No improvement over the start was shown";

  @Override
  public BudgetedRun start(
      Treatment<SimulationProblem, double[]> treatment, int replication, Host host) {
    // The default optimizer keeps a little for a point to fall back on.
    boolean fallsBack =
        treatment.method() instanceof TrustRegion && !problem.constraints().onMeans().isEmpty();
    return BudgetedRun.start(
        problem,
        treatment,
        replication,
        host,
        total ->
            Math.max(
                showsNeighbours(treatment) ? Neighbours.budget(problem, total) : 0,
                fallsBack ? total / FALLBACK : 0));
  }

  private boolean showsNeighbours(Treatment<?, ?> treatment) {
    return neighbours
        && treatment.method() instanceof ObservingMethod
        && problem.candidates() == null;
  }

  @Override
  public Score score(double[] point, StreamAddress samples) {
    return Score.NONE;
  }

  private Score score(Verdict verdict) {
    if (exact == null) {
      return Score.of(verdict.score(), verdict.standardError(), Double.NaN);
    }
    double value = exact.objective(verdict.answer());
    return Score.of(value, 0, Score.gap(value, exact.optimum().orElse(Double.NaN)));
  }

  private Outcome<double[]> outcome(Run<SimulationProblem, double[]> run, Verdict verdict) {
    Outcome<double[]> scored = Outcome.of(run, verdict.answer(), score(verdict));
    if (exact == null) {
      return scored.compared(verdict.startScore(), verdict.improvement());
    }
    double start = exact.objective(problem.start());
    return scored.compared(
        start, Interval.exactly(problem.goal().costSign() * (start - scored.score().value())));
  }

  @Override
  public Outcome<double[]> judge(
      Run<SimulationProblem, double[]> any, double[] solution, RowSink rows) {
    BudgetedRun run = (BudgetedRun) any;
    Verdict verdict = run.verdict();
    ParameterRows.write(problem, verdict.answer(), run.search, rows);
    Outcome<double[]> outcome =
        outcome(run, verdict).checked(verdict.outputs(), verdict.constraints());
    boolean unscored = outcome.status() == Outcome.Status.FAILED;
    if (unscored && verdict.atAnswer().isEmpty()) {
      return outcome.with(
          outcome.status(),
          List.of(
              Finding.Kind.FAILURE.saying(
                  "The time or the budget ran out before the answer could be scored. Raise it.")));
    }
    List<Finding> findings = new ArrayList<>(outcome.findings());
    Outcome.Status status = outcome.status();
    run.context.record(
        Decision.CROSS_FITTED, exact == null ? verdict.crossFittedImprovement() : Double.NaN);
    List<Finding> faults = run.faultsOfSimulator(verdict);
    if (showsNeighbours(run.treatment) && !unscored) {
      Neighbours.write(problem, run, verdict, rows);
    }
    if (Finding.Kind.UNPROVEN.isAmong(findings)
        && (verdict.isBroken()
            || outcome.checks().stream().allMatch(ConstraintCheck::isShownToHold))) {
      findings.removeIf(own -> own.kind() == Finding.Kind.UNPROVEN);
      status = unscored ? status : Outcome.Status.OK;
    } else if (!Arrays.equals(solution, verdict.answer())
        && !problem.constraints().onMeans().isEmpty()
        && !run.treatment.selects()
        && !verdict.isBroken()
        && !unscored
        && !Finding.Kind.UNPROVEN.isAmong(findings)) {
      // What the search said was of another point.
      boolean shown =
          !verdict.staysAtStart()
              || outcome.checks().stream().allMatch(ConstraintCheck::isShownToHold);
      findings.clear();
      findings.add(
          (shown ? Finding.Kind.WARNING : Finding.Kind.UNPROVEN)
              .saying(
                  "The search's best point, "
                      + problem.describe(solution)
                      + ", breaks a constraint, so a safer one takes its place."
                      + (shown ? "" : " That was not shown feasible within this budget.")));
      status = shown ? Outcome.Status.OK : Outcome.Status.UNCONVERGED;
    }
    if (!Arrays.equals(solution, verdict.answer()) && Finding.Kind.GUARANTEE.isAmong(findings)) {
      findings.removeIf(
          own ->
              own.kind() == Finding.Kind.GUARANTEE || own.kind() == Finding.Kind.GUARANTEE_LIMIT);
      findings.add(
          Finding.Kind.NO_IMPROVEMENT.saying(
              NO_IMPROVEMENT
                  + ": on fresh seeds it beat the selected candidate, "
                  + problem.describe(solution)
                  + "."));
      status = status == Outcome.Status.UNCONVERGED ? Outcome.Status.OK : status;
    } else {
      besideTheStart(verdict, outcome.improvement(), run.treatment.selects())
          .ifPresent(findings::add);
    }
    findings.addAll(faults);
    findings.addAll(
        ParameterJudge.failures(
            verdict.atAnswer().stream().filter(own -> !own.isOk()).count(),
            verdict.atAnswer().size()));
    outcome.checks().stream()
        .filter(ConstraintCheck::broken)
        .forEach(
            check ->
                findings.add(
                    Finding.Kind.BROKEN_CONSTRAINT.saying(
                        "Fresh observations show that the answer breaks "
                            + Wording.quote(check.constraint().text())
                            + ".")));
    if (run.failures() > 0) {
      findings.add(Finding.Kind.FAILURE.saying(run.describeFailures()));
    }
    return outcome.with(
        !unscored && Finding.Kind.BROKEN_CONSTRAINT.isAmong(findings)
            ? Outcome.Status.INFEASIBLE
            : status,
        findings);
  }

  /**
   * Returns what to say unless the answer was shown to be better. A selection stands on its
   * guarantee all the same.
   */
  private Optional<Finding> besideTheStart(Verdict verdict, Interval gain, boolean selected) {
    if (verdict.staysAtStart()) {
      return Optional.of(
          selected
              ? Finding.Kind.WARNING.saying("It is the start.")
              : Finding.Kind.NO_IMPROVEMENT.saying(
                  NO_IMPROVEMENT + ": the search never left its start, or found nothing better."));
    }
    Optional<Finding> unfair =
        verdict.constraintsAtStart().stream()
            .filter(check -> check.broken() && verdict.hasStart())
            .findFirst()
            .map(ConstraintCheck::atStart);
    if (unfair.isPresent()
        || !verdict.hasStart()
        || gain.low() > 0
        || verdict.improvement().low() > 0) {
      return unfair;
    }
    if (!verdict.atStart().isEmpty() && verdict.atStart().stream().noneMatch(Observation::isOk)) {
      return Optional.of(
          Finding.Kind.FAILURE.saying(
              "The simulator fails at the start, so there is nothing to compare with."));
    }
    return Optional.of(
        selected
            ? Finding.Kind.WARNING.saying(
                "Fresh seeds did not show it to be better than the start, which may be as good.")
            : Finding.Kind.NO_IMPROVEMENT.saying(
                NO_IMPROVEMENT
                    + ". Keep the start"
                    + (problem.constraints().onMeans().isEmpty()
                        ? ""
                        : " if it meets the constraints")
                    + ", or raise the budget."));
  }

  /**
   * Of several replications, the first half of the verdict's seeds picks one and the second half
   * scores it, so that its luck does not flatter it. Returns where the second half begins; 0 if
   * there is no choice.
   */
  private static int cut(BudgetedRun run) {
    int cut = run.verdict().atAnswer().size() / (run.verdict().atStart().isEmpty() ? 4 : 2);
    return run.treatment.replications() > 1 && cut > 1 ? cut : 0;
  }

  @Override
  public double rank(Run<SimulationProblem, double[]> any, Outcome<double[]> outcome) {
    BudgetedRun run = (BudgetedRun) any;
    int cut = cut(run);
    return (cut == 0 ? outcome.score() : score(run.verdict().part(seed -> seed < cut))).value();
  }

  @Override
  public Outcome<double[]> recommend(Run<SimulationProblem, double[]> any, Outcome<double[]> best) {
    BudgetedRun run = (BudgetedRun) any;
    int cut = cut(run);
    return cut == 0 ? best : outcome(run, run.verdict().part(seed -> seed >= cut));
  }

  @Override
  public void illustrate(
      Run<SimulationProblem, double[]> run, double[] answer, FigureSink figures) {
    problem.illustration().illustrate(answer, run.treatment.selection(), figures);
    if (!((BudgetedRun) run).verdict().staysAtStart()) {
      run.search.illustrate(figures);
    }
  }
}
