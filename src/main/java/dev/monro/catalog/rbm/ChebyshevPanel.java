package dev.monro.catalog.rbm;

import dev.monro.math.Vectors;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** A function on an interval, as the polynomial through its values at the Chebyshev points. */
final class ChebyshevPanel {
  static final int DEGREE = 16;

  private static final double[] NODES =
      Vectors.of(DEGREE + 1, k -> (1 - StrictMath.cos(Math.PI * k / DEGREE)) / 2);
  private static final double[] WEIGHTS = Vectors.of(DEGREE + 1, ChebyshevPanel::clenshawCurtis);

  private final double from;
  private final double to;
  private final double[] values;
  private @Nullable List<ChebyshevPanel> halves;

  ChebyshevPanel(double from, double to, DoubleUnaryOperator function) {
    this.from = from;
    this.to = to;
    this.values =
        Vectors.of(DEGREE + 1, k -> function.applyAsDouble(from + (to - from) * NODES[k]));
  }

  private static double clenshawCurtis(int k) {
    double sum = 1;
    for (int j = 1; j <= DEGREE / 2; j++) {
      sum -=
          (j == DEGREE / 2 ? 1 : 2)
              * StrictMath.cos(2 * Math.PI * j * k / DEGREE)
              / (4 * j * j - 1);
    }
    return endFactor(k) * sum / DEGREE;
  }

  private static double endFactor(int k) {
    return k == 0 || k == DEGREE ? 0.5 : 1;
  }

  double from() {
    return from;
  }

  double to() {
    return to;
  }

  double width() {
    return to - from;
  }

  double node(int k) {
    return from + width() * NODES[k];
  }

  double value(int k) {
    return values[k];
  }

  double weight(int k) {
    return width() * WEIGHTS[k];
  }

  /** Interpolates by the barycentric formula. */
  double at(double x) {
    double t = (x - from) / width();
    double above = 0;
    double below = 0;
    for (int k = 0; k <= DEGREE; k++) {
      if (t == NODES[k]) {
        return values[k];
      }
      double weight = (k % 2 == 0 ? 1 : -1) * endFactor(k) / (t - NODES[k]);
      above += weight * values[k];
      below += weight;
    }
    return above / below;
  }

  /**
   * Returns the size of the last two Chebyshev coefficients, which estimates the error of
   * interpolation.
   */
  double roughness() {
    double last = 0;
    double before = 0;
    for (int k = 0; k <= DEGREE; k++) {
      double term = (k % 2 == 0 ? 1 : -1) * endFactor(k) * values[k];
      last += term;
      before += term * (1 - 2 * NODES[k]);
    }
    return (Math.abs(last) + 2 * Math.abs(before)) / DEGREE;
  }

  /** Returns the same polynomial on each half of the interval. */
  List<ChebyshevPanel> halves() {
    if (halves == null) {
      double middle = from + width() / 2;
      halves =
          List.of(
              new ChebyshevPanel(from, middle, this::at), new ChebyshevPanel(middle, to, this::at));
    }
    return halves;
  }
}
