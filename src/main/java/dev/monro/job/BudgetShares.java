package dev.monro.job;

import static java.util.Objects.requireNonNullElse;

import dev.monro.experiment.RunBudget;
import dev.monro.experiment.Treatment;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.select.Select;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shares a job's budget evenly among a scenario's replications. */
final class BudgetShares {
  /**
   * A selection without a budget stores its observations if its first stage has no more than this.
   */
  private static final long MOST_KEPT_FIRST = 10_000;

  private BudgetShares() {}

  /**
   * Returns each replication's allowance; null if the job compares methods at leisure. A job that
   * only selects, until its tolerance is met, seeks one decision too.
   */
  static @Nullable RunBudget of(
      JobSettings job,
      Problem problem,
      boolean ownCode,
      List<? extends Treatment<?, ?>> treatments) {
    int concurrency = requireNonNullElse(job.concurrency(), 1);
    long replications = treatments.stream().mapToLong(Treatment::replications).sum();
    boolean selects =
        treatments.stream()
            .allMatch(
                treatment ->
                    treatment.method() instanceof Select && treatment.stopping().budget() == null);
    if (!job.isBudgeted() && selects && !problem.isFittedToData()) {
      return new RunBudget(
          null,
          job.scoringSamples(),
          requireNonNullElse(
              job.keepObservations(),
              ownCode
                  && replications == 1
                  && treatments.get(0).effort().blocks() <= MOST_KEPT_FIRST),
          concurrency);
    }
    if (!job.isBudgeted()) {
      if (job.keepObservations() != null || job.concurrency() != null) {
        throw BadInputException.about(
            job.concurrency() != null ? "concurrency" : "keep-observations",
            "is for a job with a budget or a time-limit. Add one, or remove it.");
      }
      return null;
    }
    if (!(problem instanceof SimulationProblem simulation) || problem.isFittedToData()) {
      throw BadInputException.about(
          job.budget() != null ? "budget" : "time-limit",
          "is for a simulation with parameters, and not for a table. Write methods.best.budget to"
              + " limit a method here.");
    }
    Long share = job.budget() == null ? null : job.budget() / replications;
    if (share != null
        && (share < RunBudget.LEAST
            || (double) share * (double) simulation.model().transitions() > 1e15)) {
      throw BadInputException.about(
          "budget",
          "leaves "
              + Wording.count(share, "observation")
              + " for each of "
              + Wording.count(replications, "replication")
              + ", and each needs from "
              + RunBudget.LEAST
              + " to 1e15 transitions. Change it, or the replications.");
    }
    boolean keeps =
        requireNonNullElse(
            job.keepObservations(),
            ownCode
                && !(selects
                    && (share != null
                        ? share > RunBudget.MOST_KEPT
                        : treatments.get(0).effort().blocks() > MOST_KEPT_FIRST)));
    if (keeps && share != null && share > RunBudget.MOST_KEPT) {
      throw BadInputException.about(
          "budget",
          "is above the "
              + Wording.count(RunBudget.MOST_KEPT, "observation")
              + " that one search can store. Set keep-observations = false.");
    }
    return new RunBudget(share, job.scoringSamples(), keeps, concurrency);
  }

  /** Refuses a selection that would never stop, or could not observe every candidate. */
  static Treatment<?, ?> checkSelection(Treatment<?, ?> treatment, JobSettings job) {
    if (treatment.method() instanceof Select select) {
      Long own = treatment.stopping().budget();
      Long share = treatment.allowance() == null ? null : treatment.allowance().observations();
      if (select.tolerance() == null && own == null && !job.isBudgeted()) {
        throw BadInputException.about(
            "tolerance",
            "is missing, so the selection would not know when to stop. Give the largest loss that"
                + " you would not mind, or a budget at the top of the job.");
      }
      long least = Select.leastBudget(treatment.effort());
      if ((share != null && share < least) || (own != null && own < least)) {
        throw BadInputException.about(
            "type",
            "needs a budget of at least "
                + Wording.count(least, "observation")
                + " to try every candidate. Raise it, or offer fewer candidates.");
      }
    }
    return treatment;
  }
}
