package dev.monro.roster;

import java.io.Serializable;

/**
 * What a day costs, and how it is simulated.
 *
 * @param attainable the share of units that is on time when none has to wait
 * @param carried whether a day begins with the backlog of the one before
 * @param bridged whether a step has the reflections inside it, which Euler's lacks
 */
record BacklogCosts(
    double holding,
    double terminal,
    double dispersion,
    int dueWithin,
    double attainable,
    boolean carried,
    boolean bridged)
    implements Serializable {
  BacklogCosts exact() {
    return new BacklogCosts(holding, terminal, dispersion, dueWithin, attainable, carried, true);
  }
}
