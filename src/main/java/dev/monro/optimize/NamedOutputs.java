package dev.monro.optimize;

import dev.monro.model.MultiOutputSimulation;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A Java model with several outputs, as a simulation of one of them. */
public record NamedOutputs(MultiOutputSimulation model, @Override Objective objective)
    implements Observable {
  @Override
  public List<Observation> observeAll(double[] point, long seed, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> once(point, StreamAddress.of(seed).child(k).open()))
        .toList();
  }

  private Observation once(double[] point, RandomStream random) {
    try {
      // Sorted, since the order of a Map.of differs from run to run.
      return Observation.of(new TreeMap<>(model.observe(point, random)));
    } catch (Throwable thrown) {
      return Observation.failed(thrown);
    }
  }
}
