package dev.monro.method;

/** The one place that counts what a replication simulates, in transitions or observations. */
public final class Budget {
  private long limit;
  private long spent;
  private long restored;

  /** Takes the limit; {@link Long#MAX_VALUE} means none. */
  public Budget(long limit) {
    this.limit = limit;
  }

  /** Thrown in place of work that the budget cannot pay for. */
  public static final class Exhausted extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Exhausted() {
      super("the budget is spent", null, false, false);
    }
  }

  /** Pays for what is about to be simulated. */
  public void spend(long transitions) {
    if (transitions > remaining()) {
      throw new Exhausted();
    }
    spent += transitions;
  }

  /** Counts what an interrupted run had spent, whatever the present limit. */
  public void restore(long transitions) {
    restored += transitions;
    spent += transitions;
    limit = Math.max(limit, spent);
  }

  public long restored() {
    return restored;
  }

  /**
   * Moves the limit, as a time limit does once the pace is known. What has been spent stays spent.
   */
  public void limitTo(long transitions) {
    limit = Math.max(spent, transitions);
  }

  public long spent() {
    return spent;
  }

  public long remaining() {
    return limit - spent;
  }

  public boolean isLimited() {
    return limit < Long.MAX_VALUE;
  }

  double shareSpent() {
    return (double) spent / Math.max(1, limit);
  }
}
