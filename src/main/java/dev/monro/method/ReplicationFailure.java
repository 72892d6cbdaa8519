package dev.monro.method;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.concurrent.CancellationException;

/** Ends one replication, with a message that is recorded as it stands. */
public class ReplicationFailure extends IllegalStateException {
  private static final long serialVersionUID = 1;

  public ReplicationFailure(String message) {
    super(message);
  }

  /** Returns what to record for something that a model or a method threw. */
  public static String describe(Throwable thrown) {
    if (thrown instanceof ReplicationFailure || thrown instanceof BadInputException) {
      return String.valueOf(thrown.getMessage());
    }
    return thrown.toString();
  }

  /**
   * Returns whether it is the replication's own fault, and not that of the machine or of a
   * cancellation.
   */
  public static boolean isOwnFault(Throwable thrown) {
    return !(thrown instanceof CancellationException
        || thrown instanceof OutOfMemoryError
        || Thread.currentThread().isInterrupted());
  }

  /** Returns the failure of a model that gave NaN or an infinite value. */
  public static ReplicationFailure notFinite(String when, double value) {
    return new ReplicationFailure(
        "the model gave "
            + Wording.number(value)
            + " "
            + when
            + ". Check it, or bound its parameters.");
  }
}
