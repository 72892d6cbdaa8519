package dev.monro.math;

/**
 * exp(-t) for t of 0 or more, several times as quickly as the libraries and with the same bits on
 * every JVM. It is right to two units in the last place, and 0 from where it is below 1e-27.
 */
public final class Decay {
  private static final int CELLS_A_UNIT = 64;
  private static final double[] TABLE =
      Vectors.of(64 * CELLS_A_UNIT, cell -> StrictMath.exp(-(double) cell / CELLS_A_UNIT));

  private Decay() {}

  public static double of(double t) {
    int cell = (int) (t * CELLS_A_UNIT);
    if (cell >= TABLE.length) {
      return 0;
    }
    double r = (double) cell / CELLS_A_UNIT - t;
    double square = r * r;
    return TABLE[cell]
        * (1
            + (r
                + square
                    * ((0.5 + r * (1.0 / 6))
                        + square * ((1.0 / 24 + r * (1.0 / 120)) + square * (1.0 / 720)))));
  }
}
