package dev.monro.experiment;

import dev.monro.method.Cluster;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.Problem;
import dev.monro.method.RunContext;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.select.Select;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One method in one scenario.
 *
 * @param index its position in the plan
 * @param allowance what each replication may spend of the job's own budget and time limit, if it
 *     has either
 */
public record Treatment<P extends Problem, S>(
    int index,
    String label,
    String type,
    Method<P, S> method,
    StoppingRule stopping,
    EffortEstimate effort,
    long seed,
    int replications,
    @Nullable RunBudget allowance)
    implements Serializable {

  /** Returns the root of a replication's streams, which all methods and scenarios share. */
  StreamAddress streams(int replication) {
    return StreamAddress.of(seed).child(replication);
  }

  /** Returns the samples behind a replication's scores, which all methods share. */
  StreamAddress scoring(int replication) {
    return StreamPurpose.SCORING.within(streams(replication)).child(0);
  }

  /** Returns the samples on which replications are ranked, at an address that none of them has. */
  StreamAddress selection() {
    return scoring(-2);
  }

  public RunContext newRun(int replication, Cluster cluster) {
    return new RunContext(
        streams(replication), cluster, stopping.budgetLimit(), plannedIterations());
  }

  public Treatment<P, S> with(@Nullable RunBudget share) {
    return new Treatment<>(index, label, type, method, stopping, effort, seed, replications, share);
  }

  public boolean selects() {
    return method instanceof Select;
  }

  public long iterationLimit() {
    return allowance != null && stopping.iterations() == null && !effort.isDeterministic()
        ? Long.MAX_VALUE
        : stopping.iterationLimit(effort);
  }

  public long plannedIterations() {
    return stopping.planned(effort);
  }

  /** Returns about what one replication takes from its budget. */
  public double plannedBudget() {
    return Math.min(
        (double) stopping.budgetLimit(), (double) plannedIterations() * effort.perIteration());
  }
}
