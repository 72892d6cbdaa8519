package dev.monro.experiment;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.Budget;
import dev.monro.method.Cluster;
import dev.monro.method.SampleBatch;
import dev.monro.model.Simulation;
import dev.monro.optimize.Observation;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;

/**
 * Lets a method that samples in batches have its observations stored. Each set of batches runs
 * twice: once to learn what it asks for, and once with the answers. A failure counts as the worst
 * of its set, which turns the search away.
 */
final class ObservedModel implements Simulation {
  private static final long serialVersionUID = 1;

  private final transient SimulationProblem problem;
  private final transient SingleObserver observer;
  private final transient List<Probe> asked = new ArrayList<>();
  private final transient Deque<Double> answers = new ArrayDeque<>();

  ObservedModel(SimulationProblem problem, SingleObserver observer) {
    this.problem = problem;
    this.observer = observer;
  }

  /** Runs batches that the budget has already paid for. */
  List<Moments> run(List<SampleBatch> batches) {
    asked.clear();
    Cluster.LOCAL.sample(batches);
    List<Observation> found =
        observer.observePaid(List.copyOf(asked), k -> Observer.Purpose.SEARCH);
    if (found.size() < asked.size()) {
      throw new Budget.Exhausted();
    }
    double sign = problem.goal().costSign();
    double[] costs =
        Vectors.of(
            found.size(),
            k ->
                found.get(k).isOk()
                    ? sign * problem.values(asked.get(k).point(), found.get(k))[0]
                    : Double.NaN);
    double worst = Arrays.stream(costs).filter(cost -> !Double.isNaN(cost)).max().orElse(0);
    Arrays.stream(costs).forEach(cost -> answers.add(sign * (Double.isNaN(cost) ? worst : cost)));
    return Cluster.LOCAL.sample(batches);
  }

  @Override
  public double observe(double[] point, RandomStream random) {
    if (!answers.isEmpty()) {
      return answers.remove();
    }
    asked.add(new Probe(point.clone(), random.nextLong() >>> 33));
    return 0;
  }

  @Override
  public int blockSize() {
    return problem.model().blockSize();
  }

  @Override
  public long transitions() {
    return problem.model().transitions();
  }
}
