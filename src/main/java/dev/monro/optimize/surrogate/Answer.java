package dev.monro.optimize.surrogate;

import dev.monro.method.FigureSink;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/**
 * What a search would recommend if it stopped now.
 *
 * @param cost its own estimate, or NaN
 * @param levels one for each constraint on means
 * @param binding those of the constraints on means that hold it back
 * @param others the rest of a front; or a point to fall back on, which meets the constraints by
 *     more
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Answer(
    double[] point,
    double cost,
    List<Level> levels,
    Set<Integer> binding,
    List<double[]> others,
    boolean bordersOnFailures,
    Consumer<FigureSink> figures) {
  static Answer untested(double[] point, int constraints) {
    return of(point, Double.NaN, Collections.nCopies(constraints, Level.UNKNOWN));
  }

  static Answer of(double[] point, double cost, List<Level> levels) {
    return new Answer(point, cost, levels, Set.of(), List.of(), false, sink -> {});
  }

  Answer at(double[] other, List<Level> itsLevels) {
    return new Answer(other, cost, itsLevels, binding, others, bordersOnFailures, figures);
  }

  Answer with(Set<Integer> holding, List<double[]> rest) {
    return new Answer(point, cost, levels, holding, rest, bordersOnFailures, figures);
  }
}
