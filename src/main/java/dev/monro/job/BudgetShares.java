package dev.monro.job;

import static java.util.Objects.requireNonNullElse;

import dev.monro.experiment.Allowance;
import dev.monro.method.Problem;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import org.jspecify.annotations.Nullable;

/** Shares a job's budget evenly among a scenario's replications. */
final class BudgetShares {
  private BudgetShares() {}

  /** Returns each replication's allowance; null if the job has no budget and no time limit. */
  static @Nullable Allowance of(
      JobSettings job, Problem problem, boolean ownCode, long replications) {
    if (!job.isBudgeted()) {
      if (job.keepObservations() != null) {
        throw BadInputException.about(
            "keep-observations",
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
        && (share < Allowance.LEAST
            || (double) share * (double) simulation.model().transitions() > 1e15)) {
      throw BadInputException.about(
          "budget",
          "leaves "
              + Wording.count(share, "observation")
              + " for each of "
              + Wording.count(replications, "replication")
              + ", and each needs from "
              + Allowance.LEAST
              + " to 1e15 transitions. Change it, or the replications.");
    }
    boolean keeps = requireNonNullElse(job.keepObservations(), ownCode);
    if (keeps && share != null && share > Allowance.MOST_KEPT) {
      throw BadInputException.about(
          "budget",
          "is above the "
              + Wording.count(Allowance.MOST_KEPT, "observation")
              + " that one search can store. Set keep-observations = false.");
    }
    return new Allowance(share, job.scoringSamples(), keeps);
  }
}
