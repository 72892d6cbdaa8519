package dev.monro.roster;

/** The queue M/M/n in its steady state, as a planner's spreadsheet has it. */
final class ErlangC {
  private ErlangC() {}

  /**
   * Returns the fewest people who answer a share of the calls in time.
   *
   * @param load the calls that arrive in a mean handle time
   * @param within the time to answer, in mean handle times
   */
  static int people(double load, double within, double level) {
    if (!(load > 0)) {
      return 0;
    }
    double blocked = 1;
    for (int people = 1; ; people++) {
      // Erlang's B formula by its recursion, and from that the chance of waiting.
      blocked = load * blocked / (people + load * blocked);
      double waits = people * blocked / (people - load * (1 - blocked));
      if (people > load && 1 - waits * StrictMath.exp((load - people) * within) >= level) {
        return people;
      }
    }
  }
}
