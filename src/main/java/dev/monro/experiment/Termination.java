package dev.monro.experiment;

/** A reason to stop a {@link Run}. The budget is one too, but it stops a search from within. */
@FunctionalInterface
interface Termination {
  /** Returns the most iterations that may follow so many; 0 or less to stop. */
  long allows(long done);

  static Termination afterIterations(long limit) {
    return done -> limit - done;
  }

  static Termination at(Deadline deadline) {
    return done -> deadline.secondsLeft() > 0 ? Long.MAX_VALUE : 0;
  }

  default Termination or(Termination other) {
    return done -> Math.min(allows(done), other.allows(done));
  }
}
