package dev.monro.optimize.surrogate;

import java.util.List;

/**
 * How many seeds each iteration of {@link NewtonSearch} gets, and how much its Newton point counts.
 *
 * <p>While the slopes stand clear of their noise, steps are whole. After that the seeds grow in
 * number, and each step gets only their share of all the seeds since, so the point is the weighted
 * mean of the Newton points.
 */
final class Weighting {
  private static final double NOISE_MULTIPLE = 3;
  private static final double SEED_GROWTH = 1.25;
  private static final double LAG_MULTIPLE = 2;
  private static final double KEPT_WHEN_LAGGING = 0.4;
  private static final double QUIET = 0.05;
  private static final int MOST_CALM = 6;

  /**
   * Fewer seeds than this share of the wanted ones could add little, and a fluke of theirs could
   * undo much.
   */
  private static final double LEAST_SHARE = 0.25;

  private double wantedSeeds;
  private double seedsAveraged;
  private double gain = 1;

  /** About how many iterations in a row have seen only noise. */
  private int calm;

  /** How many more iterations may go on one seed. */
  private int lonely;

  private boolean misled;

  Weighting(double seedsInAll) {
    wantedSeeds = Math.max(2, Math.sqrt(seedsInAll) / 16);
  }

  /** Returns the weight of the latest Newton point. */
  double gain() {
    return gain;
  }

  boolean isWorthRunning(long affordable) {
    return affordable >= Math.max(2, LEAST_SHARE * wantedSeeds);
  }

  /**
   * Returns the next iteration's seeds. The last takes what would otherwise be too little for
   * another.
   */
  long seeds(long affordable) {
    if (affordable < 1.5 * wantedSeeds) {
      return affordable;
    }
    return lonely > 0 && !misled && wantedSeeds < 4 ? 1 : Math.round(wantedSeeds);
  }

  /** Hears that a step which its own seeds favoured was bad on fresh ones. */
  void setBack() {
    misled = true;
    wantedSeeds *= SEED_GROWTH;
  }

  /** Takes the slopes that so many seeds have shown at x. */
  void weigh(List<Axis> axes, double[] x, int seeds) {
    double signal = 0;
    double noise = 0;
    double noiseSquares = 0;
    double lag = 0;
    for (int i = 0; i < x.length; i++) {
      Axis axis = axes.get(i);
      if (axis.isHeldAt(x[i])
          || (axis.parameter.integer() && Math.abs(axis.slope) < axis.stiffness() / 2)) {
        continue;
      }
      double stiffness =
          Math.max(
              axis.stiffness(),
              (Math.abs(axis.slope) + Math.sqrt(axis.slopeNoise / seeds)) / axis.trust);
      double own = axis.slopeNoise / seeds / stiffness;
      signal += axis.slope * axis.slope / stiffness;
      noise += own;
      noiseSquares += own * own;
      lag += own * axis.persistence();
    }
    // Noise alone gives about this much signal, at the most. The longer the calm, the more a false
    // alarm would throw away.
    double chance =
        noise + (NOISE_MULTIPLE + Math.min(MOST_CALM, calm)) * Math.sqrt(2 * noiseSquares);
    // Slopes that are faint, but keep their sign from one iteration to the next, show that the mean
    // lags behind.
    boolean lagging = lag > noise + LAG_MULTIPLE * Math.sqrt(2 * noiseSquares);
    if (lagging) {
      seedsAveraged *= KEPT_WHEN_LAGGING;
    }
    gain =
        Math.max(
            seeds / (seeds + seedsAveraged),
            signal > chance ? 1 - (noise + chance) / 2 / signal : 0);
    seedsAveraged = seeds / gain;
    if (signal <= chance && !lagging) {
      wantedSeeds *= SEED_GROWTH;
      calm++;
    } else {
      calm /= 2;
    }
    // Where the seeds agree closely, one is enough for the next step or two.
    lonely = seeds > 1 ? noise * seeds < QUIET * signal ? 2 : 0 : lonely - 1;
  }
}
