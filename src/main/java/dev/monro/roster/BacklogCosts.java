package dev.monro.roster;

import java.io.Serializable;

/**
 * What a day costs, and how it is simulated.
 *
 * @param bridged whether a step has the reflections inside it, which Euler's lacks
 */
record BacklogCosts(
    double holding, double terminal, double dispersion, int dueWithin, boolean bridged)
    implements Serializable {
  BacklogCosts exact() {
    return new BacklogCosts(holding, terminal, dispersion, dueWithin, true);
  }
}
