package dev.monro.optimize;

import dev.monro.method.ReplicationFailure;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.List;

/**
 * An ability of a {@link Simulation}: its observations have named outputs, and its failures have
 * causes.
 */
public interface Observable extends Simulation {
  /** Returns {@code count} independent observations from a seed, which is below 2^31. */
  List<Observation> observeAll(double[] point, long seed, int count);

  /** Returns what the goal applies to. */
  Objective objective();

  @Override
  default double observe(double[] point, RandomStream random) {
    return observe(point, StreamAddress.of(random.nextLong()), 1)[0];
  }

  /** For a method that cannot bear failures. */
  @Override
  default double[] observe(double[] point, StreamAddress block, int count) {
    return observeAll(point, Probe.seedAt(block), count).stream()
        .mapToDouble(
            observation -> {
              if (!observation.isOk()) {
                throw new ReplicationFailure(observation.message());
              }
              return objective().at(point, observation);
            })
        .toArray();
  }
}
