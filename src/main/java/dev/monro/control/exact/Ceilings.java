package dev.monro.control.exact;

import dev.monro.math.Vectors;

/**
 * Upper bounds on each pair's worth, as in Hastings's test: a pair cannot have gained more than the
 * largest rise in the values since it was last computed. One whose bound is below the best so far
 * need not be computed again.
 */
final class Ceilings {
  /** Each pair's worth when it was last computed, less the rise until then. */
  private final double[] bounds;

  /** For each state, the highest of those but for the action that it holds. */
  private final double[] rivals;

  /** The sum of the largest carried rises, from values of zero. */
  private double rise;

  private final Law law;
  private double[] before;

  Ceilings(Law law) {
    this.law = law;
    this.bounds = new double[law.pairs.count()];
    this.rivals = Vectors.of(law.pairs.states(), state -> Double.POSITIVE_INFINITY);
    this.before = new double[law.nodes];
    law.forEach(
        block ->
            System.arraycopy(block.moments()[0], 0, bounds, block.firstPair(), block.rows().rows));
  }

  /** Takes the values of the next pass. */
  void follow(double[] values) {
    double most = law.isUniform() ? Double.NEGATIVE_INFINITY : 0;
    for (int node = 0; node < values.length; node++) {
      most = values[node] - before[node] > most ? values[node] - before[node] : most;
    }
    rise += law.modulus() * most + 1e-12 * (Math.abs(rise) + Math.abs(most));
    before = values.clone();
  }

  boolean hasRival(int state, double held) {
    return rivals[state] + rise > held;
  }

  /**
   * Raises {@code best[state]} from the held action's worth to the best, and returns the action to
   * hold next.
   */
  int challenge(
      Law.Block block, int state, int action, double margin, double[] values, double[] best) {
    int first = law.pairs.first(state);
    int end = law.pairs.first(state + 1);
    double held = best[state];
    int choice = first + action;
    bounds[choice] = held - rise;
    for (int pair = first; pair < end; pair++) {
      if (bounds[pair] + rise > best[state] && pair != first + action) {
        double worth = block.worth(pair, values);
        bounds[pair] = worth - rise;
        choice = worth > best[state] ? pair : choice;
        best[state] = worth > best[state] ? worth : best[state];
      }
    }
    choice = best[state] > held + margin ? choice : first + action;
    double highest = Double.NEGATIVE_INFINITY;
    for (int pair = first; pair < end; pair++) {
      highest = pair != choice && bounds[pair] > highest ? bounds[pair] : highest;
    }
    rivals[state] = highest;
    return choice - first;
  }

  /** Returns each state's action with the best reward for one step. Call it before any pass. */
  int[] myopic() {
    return law.pairs.best(bounds);
  }
}
