package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** A local model of the cost, by its slopes and second derivatives, to be minimized over a box. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Quadratic(double[] slopes, double[] diagonal, double[][] cross) {
  private static final int SWEEPS = 2000;
  private static final int MOST_WORK = 1_000_000;

  /**
   * Returns the best step that coordinate descent finds. Integers are relaxed at first, and then
   * the rest adjusts to their rounding.
   */
  double[] minimum(double[] least, double[] most, IntPredicate whole) {
    double[] step = new double[slopes.length];
    descend(step, least, most, i -> false);
    if (IntStream.range(0, step.length).anyMatch(whole)) {
      descend(step, least, most, whole);
    }
    return step;
  }

  private void descend(double[] step, double[] least, double[] most, IntPredicate whole) {
    int sweeps = cross.length == 0 ? 1 : Math.min(SWEEPS, MOST_WORK / (step.length * step.length));
    for (int sweep = 0; sweep < sweeps; sweep++) {
      for (int i = 0; i < step.length; i++) {
        double best =
            Scalars.clamp(
                -(slopes[i] + (cross.length == 0 ? 0 : Vectors.dot(cross[i], step))) / diagonal[i],
                least[i],
                most[i]);
        step[i] = whole.test(i) ? Math.rint(best) : best;
      }
    }
  }

  /** Returns the model whose minimum lies this many times as far. */
  Quadratic stretched(double factor) {
    return new Quadratic(Vectors.of(slopes.length, i -> factor * slopes[i]), diagonal, cross);
  }

  double change(double[] step) {
    double change = 0;
    for (int i = 0; i < step.length; i++) {
      change +=
          step[i]
              * (slopes[i]
                  + (diagonal[i] * step[i] + (cross.length == 0 ? 0 : Vectors.dot(cross[i], step)))
                      / 2);
    }
    return change;
  }
}
