package dev.monro.method;

import dev.monro.math.Moments;
import dev.monro.random.StreamAddress;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** One replication as its method sees it: its streams, its budget, and where its samples run. */
public final class RunContext {
  private final StreamAddress streams;
  private final Cluster cluster;
  private final Budget budget;
  private final long plannedIterations;
  private final Map<String, Double> gains = new LinkedHashMap<>();

  private boolean paced;
  private int concurrency = 1;

  public RunContext(StreamAddress streams, Cluster cluster, long budget, long plannedIterations) {
    this(streams, cluster, new Budget(budget), plannedIterations);
  }

  public RunContext(StreamAddress streams, Cluster cluster, Budget budget, long plannedIterations) {
    this.streams = streams;
    this.cluster = cluster;
    this.budget = budget;
    this.plannedIterations = plannedIterations;
  }

  public StreamAddress stream(StreamPurpose purpose, long iteration) {
    return purpose.within(streams).child(iteration);
  }

  /** Pays for the batches and runs them side by side. */
  public List<Moments> sample(List<SampleBatch> batches) {
    double cost = 0;
    for (SampleBatch batch : batches) {
      cost += (double) batch.samples() * batch.transitions();
    }
    budget.spend((long) cost);
    return batches.isEmpty() ? List.of() : cluster.sample(batches);
  }

  public Moments sample(SampleBatch batch) {
    return sample(List.of(batch)).get(0);
  }

  public Cluster cluster() {
    return cluster;
  }

  public Budget budget() {
    return budget;
  }

  /**
   * Makes the budget, if there is one, the only measure of progress: for a method whose iterations
   * are not those that were planned.
   */
  public void paceByBudget() {
    paced = budget.isLimited();
  }

  /** Returns how many observations the job wants in flight. */
  public int concurrency() {
    return concurrency;
  }

  public void keepInFlight(int observations) {
    concurrency = observations;
  }

  /** Returns about how many iterations the limits allow. */
  public long plannedIterations() {
    return plannedIterations;
  }

  /** Returns how far the run has come, from 0 to 1, by whichever of its limits is nearer. */
  public double progress(long iteration) {
    return Math.min(
        1,
        Math.max(
            paced ? 0 : (double) iteration / Math.max(1, plannedIterations), budget.shareSpent()));
  }

  /** Records a gain that was used or calibrated, for the result. NaN withdraws it. */
  public void record(String name, double gain) {
    if (Double.isNaN(gain)) {
      gains.remove(name);
    } else {
      gains.put(name, gain);
    }
  }

  public Map<String, Double> gains() {
    return Collections.unmodifiableMap(gains);
  }
}
