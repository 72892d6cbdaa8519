package dev.monro.catalog.rbm;

import dev.monro.math.Decay;
import dev.monro.math.StandardNormal;
import java.util.ArrayList;
import java.util.List;

/**
 * The law of the state, as its distribution function F: 0 below {@code lowest}, 1 from {@code
 * highest} on, and polynomial panels between.
 *
 * <p>A step with drift m and spread s maps F to F'(x) = the integral over y of F(y) phi((x - y - m)
 * / s) (1 - exp(-2xy / s^2)) / s, which is the transition kernel integrated by parts. The integrand
 * is bounded whatever the drift, and F may jump, so a step without noise is a plain shift. Panels
 * are halved until smooth, which grades the mesh near zero.
 */
record StateDistribution(double lowest, double highest, List<ChebyshevPanel> panels) {
  /** How many spreads of a normal are kept on each side. */
  private static final double TAIL = 7;

  private static final double NEGLIGIBLE = 1e-11;
  private static final double TOLERANCE = 2e-8;

  static StateDistribution at(double state) {
    return new StateDistribution(state, state, List.of());
  }

  double mean() {
    double mean = lowest;
    for (ChebyshevPanel panel : panels) {
      for (int k = 0; k <= ChebyshevPanel.DEGREE; k++) {
        mean += panel.weight(k) * (1 - panel.value(k));
      }
    }
    return mean;
  }

  StateDistribution after(ReflectedStep step) {
    double m = step.drift();
    double s = step.spread();
    // Noise that rounding would swallow is no noise.
    if (s <= 1e-9 * Math.max(highest, highest + m)) {
      return shifted(m);
    }
    double layer = m < 0 ? Math.min(TAIL * s, TAIL * TAIL / 4 * s * s / -m) : 0;
    double from = Math.max(0, lowest + m - TAIL * s);
    double to = Math.max(layer, highest + m + TAIL * s);
    if (!Double.isFinite(to) || !(to > from)) {
      return at(to);
    }
    List<ChebyshevPanel> fitted = new ArrayList<>();
    double middle = from + (to - from) / 2;
    fit(from, middle, to - from, step, fitted);
    fit(middle, to, to - from, step, fitted);
    return trimmed(fitted);
  }

  private void fit(
      double from, double to, double range, ReflectedStep step, List<ChebyshevPanel> fitted) {
    ChebyshevPanel panel = new ChebyshevPanel(from, to, x -> cumulativeAfter(step, x));
    // What matters is the error of integrals, so a narrow panel may be rougher.
    if (panel.roughness() * panel.width() > TOLERANCE * range && panel.width() > 1e-12 * to) {
      double middle = from + panel.width() / 2;
      fit(from, middle, range, step, fitted);
      fit(middle, to, range, step, fitted);
    } else {
      fitted.add(panel);
    }
  }

  private double cumulativeAfter(ReflectedStep step, double x) {
    double sum = 0;
    for (ChebyshevPanel panel : panels) {
      sum += integral(panel, step, x);
    }
    return step.cumulative(highest, x) + sum / (StandardNormal.ROOT_TWO_PI * step.spread());
  }

  private static double integral(ChebyshevPanel panel, ReflectedStep step, double x) {
    double s = step.spread();
    double centre = x - step.drift();
    if (panel.to() < centre - TAIL * s || panel.from() > centre + TAIL * s) {
      return 0;
    }
    double decay = 2 * (x / s) / s;
    boolean reflects = decay * panel.from() < 25;
    if (panel.width() > 4 * s || (reflects && decay * panel.width() > 16)) {
      List<ChebyshevPanel> halves = panel.halves();
      return integral(halves.get(0), step, x) + integral(halves.get(1), step, x);
    }
    double sum = 0;
    double curvature = 0.5 / s / s;
    for (int k = 0; k <= ChebyshevPanel.DEGREE; k++) {
      double y = panel.node(k);
      double kernel =
          Decay.of(curvature * (y - centre) * (y - centre))
              * (reflects ? 1 - Decay.of(decay * y) : 1);
      sum += panel.weight(k) * panel.value(k) * kernel;
    }
    return sum;
  }

  /**
   * Drops the tails that hold no mass, so that the range follows the law and does not grow with
   * every step.
   */
  private static StateDistribution trimmed(List<ChebyshevPanel> panels) {
    double from = panels.get(0).from();
    double to = panels.get(panels.size() - 1).to();
    for (ChebyshevPanel panel : panels) {
      for (int k = 0; k <= ChebyshevPanel.DEGREE; k++) {
        if (panel.value(k) < NEGLIGIBLE && panel.node(k) < to) {
          from = panel.node(k);
        }
        if (panel.value(k) > 1 - NEGLIGIBLE) {
          to = Math.min(to, panel.node(k));
        }
      }
    }
    return new StateDistribution(from, to, cut(panels, from, to, 0));
  }

  private StateDistribution shifted(double by) {
    return new StateDistribution(
        Math.max(0, lowest + by),
        Math.max(0, highest + by),
        cut(panels, Math.max(lowest, -by), highest, by));
  }

  /** Returns the parts of the panels that lie in an interval, moved by a shift. */
  private static List<ChebyshevPanel> cut(
      List<ChebyshevPanel> panels, double from, double to, double shift) {
    List<ChebyshevPanel> parts = new ArrayList<>();
    for (ChebyshevPanel panel : panels) {
      double start = Math.max(from, panel.from()) + shift;
      double end = Math.min(to, panel.to()) + shift;
      if (end > start) {
        parts.add(
            shift == 0 && start == panel.from() && end == panel.to()
                ? panel
                : new ChebyshevPanel(start, end, x -> panel.at(x - shift)));
      }
    }
    return parts;
  }
}
