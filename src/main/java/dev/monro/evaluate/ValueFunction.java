package dev.monro.evaluate;

import dev.monro.math.Vectors;
import java.util.List;
import java.util.stream.IntStream;

/** A fitted value for each time. Before anything is fitted it has no stages, and is zero. */
public record ValueFunction(List<Stage> stages) {
  static final ValueFunction ZERO = new ValueFunction(List.of());

  /** One time's function. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Stage(BasisFunctions terms, double[] weights) {}

  static ValueFunction of(List<OrthonormalFeatures> features, double[][] weights) {
    return new ValueFunction(
        IntStream.range(0, features.size())
            .mapToObj(time -> features.get(time).stage(weights[time]))
            .toList());
  }

  public double at(int time, double[] state) {
    return stages.isEmpty()
        ? 0
        : Vectors.dot(stages.get(time).weights, stages.get(time).terms.at(state));
  }
}
