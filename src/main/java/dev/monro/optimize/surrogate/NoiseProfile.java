package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;

/**
 * How the noise in a difference depends on the distance between its points. Where common random
 * numbers work, it vanishes with the distance, and a wider region gains nothing. Where they do not,
 * only width helps.
 */
final class NoiseProfile {
  /** A near point lies this share of the way to a stencil's first point. */
  static final double NEAR = 0.12;

  /**
   * The noise near the centre, as a share of that across the stencil, below which it is taken to
   * vanish.
   */
  private static final double VANISHING = 0.15;

  private static final int ENOUGH = 5;
  private static final int REFRESH = 5;

  private double shares;
  private int count;
  private int asked;

  /** Returns whether the next pair of seeds should end with a near point. */
  boolean wantsNearPoint() {
    return ++asked % REFRESH == 0 || (count < ENOUGH && asked < 3 * ENOUGH);
  }

  /** Takes the costs of two seeds at the same points: the centre first, and a near point last. */
  void add(double[] one, double[] other) {
    double[] gaps =
        Vectors.of(one.length - 1, k -> one[k + 1] - one[0] - (other[k + 1] - other[0]));
    double near = gaps[gaps.length - 1] * gaps[gaps.length - 1];
    double far = (Vectors.dot(gaps, gaps) - near) / (gaps.length - 1);
    // An outcome that moves in jumps is mostly the same at a near point, which says nothing of
    // their size.
    if (near > 1e-18 * (far + one[0] * one[0] * 1e-8)) {
      shares += near / (near + far);
      count++;
    }
  }

  boolean vanishes() {
    return count > 0 && shares / count < VANISHING;
  }

  boolean persists() {
    return count > 1 && !vanishes();
  }
}
