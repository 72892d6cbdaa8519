package dev.monro.optimize;

import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;

/**
 * A method that asks for single observations, and deals with their failures, outputs and
 * constraints itself.
 */
public interface ObservingMethod extends Method<SimulationProblem, double[]> {
  Search<double[]> start(SimulationProblem problem, RunContext run, Observer observer);

  @Override
  default Search<double[]> start(SimulationProblem problem, RunContext run) {
    return start(problem, run, new BatchObserver(problem, run));
  }

  @Override
  default boolean honoursConstraints() {
    return true;
  }
}
