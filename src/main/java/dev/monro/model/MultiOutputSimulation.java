package dev.monro.model;

import dev.monro.random.RandomStream;
import java.io.Serializable;
import java.util.Map;

/**
 * A simulation that gives several named numbers, such as a cost and a share of late orders. One is
 * the objective, and constraints may name any. The rules of {@link Simulation} hold for it too.
 */
@FunctionalInterface
public interface MultiOutputSimulation extends Serializable {
  /** Returns one noisy observation of each output at the point. */
  Map<String, Double> observe(double[] point, RandomStream random);
}
