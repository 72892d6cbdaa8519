package dev.monro.model;

import dev.monro.random.RandomStream;

/**
 * A reward process for each choice of a policy's parameters. As a simulation, it observes the
 * discounted total of one path.
 */
public interface PolicyFamily extends Simulation {
  RewardProcess at(double[] parameters);

  @Override
  default double observe(double[] point, RandomStream random) {
    RewardProcess process = at(point);
    double[] state = process.start(random);
    double total = 0;
    double weight = 1;
    for (int time = 0; time < process.horizon(); time++) {
      total += weight * process.step(time, state, random);
      weight *= process.discount();
    }
    return total;
  }
}
