package dev.monro.optimize;

import dev.monro.method.ReplicationFailure;
import dev.monro.settings.Wording;
import java.util.function.Supplier;

/** Stops a search whose simulator does nothing but fail. */
public final class FailureStreak {
  /** Enough to look across a box in which the start, and much else, fails. */
  private static final int MOST_BEFORE_ANY_SUCCESS = 24;

  private static final int MOST_IN_A_ROW = 200;

  private long streak;
  private boolean succeeded;

  /** Ends a whole job, since no other search would fare better. */
  public static final class AlwaysFails extends ReplicationFailure {
    private static final long serialVersionUID = 1;

    private final boolean never;

    public AlwaysFails(long count, String words, boolean never) {
      super(Wording.count(count, "observation") + " in a row failed. The last: " + words);
      this.never = never;
    }

    public boolean hasNeverSucceeded() {
      return never;
    }
  }

  public void add(boolean success) {
    succeeded |= success;
    streak = success ? 0 : streak + 1;
  }

  public void check(Supplier<String> lastWords) {
    if (streak >= (succeeded ? MOST_IN_A_ROW : MOST_BEFORE_ANY_SUCCESS)) {
      throw new AlwaysFails(streak, lastWords.get(), !succeeded);
    }
  }
}
